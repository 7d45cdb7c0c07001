//! XDR as base64 inside the JSON requests and replies.

use base64::{engine::general_purpose::STANDARD, Engine};
use serde::{de, ser, Deserialize, Deserializer, Serialize, Serializer};
use soroban_env_host::xdr::{ReadXdr, WriteXdr};
use soroban_env_host::DEFAULT_XDR_RW_LIMITS;

pub struct Xdr<T>(pub T);

impl<T: WriteXdr> Serialize for Xdr<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = self.0.to_xdr(DEFAULT_XDR_RW_LIMITS).map_err(ser::Error::custom)?;
        serializer.serialize_str(&STANDARD.encode(bytes))
    }
}

impl<'de, T: ReadXdr> Deserialize<'de> for Xdr<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let bytes = STANDARD.decode(text).map_err(de::Error::custom)?;
        T::from_xdr(bytes, DEFAULT_XDR_RW_LIMITS).map(Xdr).map_err(de::Error::custom)
    }
}

pub fn list<T>(values: Vec<T>) -> Vec<Xdr<T>> {
    values.into_iter().map(Xdr).collect()
}
