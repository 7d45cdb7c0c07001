"""The Python Stellar SDK as a SEP-10 and SEP-45 peer. Settings come as JSON on stdin."""

import base64
import json
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlparse

import requests
from stellar_sdk import Address, Keypair, SorobanServer, auth, scval, xdr
from stellar_sdk.sep import stellar_soroban_web_authentication as sep45
from stellar_sdk.sep import stellar_web_authentication as sep10
from stellar_sdk.sep.stellar_toml import fetch_stellar_toml

settings = json.load(sys.stdin)
network = settings["networkPassphrase"]
key = Keypair.from_secret(settings["secret"])
node = SorobanServer(settings["rpcUrl"])


def sep10_client(toml, home):
    endpoint = toml["WEB_AUTH_ENDPOINT"]
    text = requests.get(endpoint, {"account": key.public_key, "memo": 7}).json()["transaction"]
    challenge = sep10.read_challenge_transaction(text, toml["SIGNING_KEY"], home, home, network)
    challenge.transaction.sign(key)
    return requests.post(endpoint, {"transaction": challenge.transaction.to_xdr()}).json()


def sep45_client(toml, home):
    """Signs in a contract account that takes one bare Ed25519 signature."""
    endpoint, account = toml["WEB_AUTH_FOR_CONTRACTS_ENDPOINT"], settings["account"]
    expected = (toml["SIGNING_KEY"], home, home, toml["WEB_AUTH_CONTRACT_ID"])
    text = requests.get(endpoint, {"account": account, "home_domain": home}).json()["authorization_entries"]
    challenge = sep45.read_challenge_authorization_entries(text, *expected)
    until = node.get_latest_ledger().sequence + 10

    def signed(entry):
        if Address.from_xdr_sc_address(entry.credentials.address.address).address != account:
            return entry
        return auth.authorize_entry(entry, bare_signature, until, network)

    unsigned = challenge.authorization_entries.soroban_authorization_entries
    entries = xdr.SorobanAuthorizationEntries([signed(entry) for entry in unsigned])
    sep45.verify_challenge_authorization_entries(node, entries.to_xdr(), *expected, network)
    return requests.post(endpoint, json={"authorization_entries": entries.to_xdr()}).json()


def bare_signature(preimage):
    return scval.to_bytes(key.sign(auth.authorization_payload_hash(preimage)))


class Server(BaseHTTPRequestHandler):
    def do_GET(self):
        url, home, contract = urlparse(self.path), self.headers["Host"], settings["webAuth"]
        account = dict(parse_qsl(url.query)).get("account")
        if url.path == "/10":
            self.reply({"transaction": sep10.build_challenge_transaction(key.secret, account, home, home, network)})
        elif url.path == "/45":
            entries = sep45.build_challenge_authorization_entries(
                node, key.secret, account, home, home, contract, network, use_upgraded_auth=settings["v2"]
            )
            self.reply({"authorization_entries": entries})
        else:
            self.reply(
                f'SIGNING_KEY="{key.public_key}"\nWEB_AUTH_CONTRACT_ID="{contract}"\n'
                f'WEB_AUTH_ENDPOINT="http://{home}/10"\nWEB_AUTH_FOR_CONTRACTS_ENDPOINT="http://{home}/45"'
            )

    def do_POST(self):
        home, body = self.headers["Host"], json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.path == "/10":
            arguments = (body["transaction"], key.public_key, home, home, network)
            sep10.verify_challenge_transaction_signed_by_client_master_key(*arguments)
            challenge = sep10.read_challenge_transaction(*arguments)
        else:
            challenge = sep45.verify_challenge_authorization_entries(
                node, body["authorization_entries"], key.public_key, home, home, settings["webAuth"], network
            )
        claims = json.dumps({"sub": challenge.client_account_id, "exp": 2_000_000_000}).encode()
        self.reply({"token": f"e30.{base64.urlsafe_b64encode(claims).decode().rstrip('=')}."})

    def reply(self, content):
        self.send_response(200)
        self.end_headers()
        self.wfile.write((content if isinstance(content, str) else json.dumps(content)).encode())


if sys.argv[1] == "server":
    server = HTTPServer(("127.0.0.1", 0), Server)
    print(json.dumps({"homeDomain": f"localhost:{server.server_port}"}), flush=True)
    server.serve_forever()
else:
    client = {"sep10-client": sep10_client, "sep45-client": sep45_client}[sys.argv[1]]
    home_domain = settings["homeDomain"]
    print(json.dumps(client(fetch_stellar_toml(home_domain, use_http=True), home_domain)))
