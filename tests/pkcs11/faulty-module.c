// A PKCS#11 module that passes every call to SoftHSM, with the faults of a real device on top.
// A fault is on while a file of its name is in the folder DEVICE_FAULTS. Calls are noted there too.
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "pkcs11.h"

static CK_FUNCTION_LIST_PTR real;
static CK_FUNCTION_LIST ours;
static CK_SLOT_ID slot_in_use;
static int sessions;

static const char *path_of(const char *name) {
  static __thread char path[4096];
  snprintf(path, sizeof path, "%s/%s", getenv("DEVICE_FAULTS"), name);
  return path;
}

static int is_on(const char *fault) { return access(path_of(fault), F_OK) == 0; }

// True for one caller, which turns the fault off.
static int take(const char *fault) { return unlink(path_of(fault)) == 0; }

static void note(const char *call, unsigned long detail) {
  FILE *file = fopen(path_of(call), "a");
  if (!file) return;
  fprintf(file, "%lu\n", detail);
  fclose(file);
}

static CK_RV token_info(CK_SLOT_ID slot, CK_TOKEN_INFO_PTR info) {
  CK_RV result = real->C_GetTokenInfo(slot, info);
  if (is_on("last-try")) info->flags |= CKF_USER_PIN_FINAL_TRY;
  if (is_on("locked")) info->flags |= CKF_USER_PIN_LOCKED;
  return result;
}

static CK_RV open_session(CK_SLOT_ID slot, CK_FLAGS flags, CK_VOID_PTR application,
                          CK_NOTIFY notify, CK_SESSION_HANDLE_PTR session) {
  if (++sessions > 2 && is_on("two-sessions")) return CKR_SESSION_COUNT;
  slot_in_use = slot;
  return real->C_OpenSession(slot, flags, application, notify, session);
}

static CK_RV log_in(CK_SESSION_HANDLE session, CK_USER_TYPE user, CK_UTF8CHAR_PTR pin,
                    CK_ULONG length) {
  note("logins", getpid());
  // As a module does when its tracing is on.
  fprintf(stderr, "C_Login %.*s\n", (int)length, pin);
  CK_RV result = real->C_Login(session, user, pin, length);
  return result != CKR_OK && is_on("vague-errors") ? CKR_GENERAL_ERROR : result;
}

static CK_RV attribute_value(CK_SESSION_HANDLE session, CK_OBJECT_HANDLE object,
                             CK_ATTRIBUTE_PTR attribute, CK_ULONG count) {
  CK_RV result = real->C_GetAttributeValue(session, object, attribute, count);
  if (attribute->type == CKA_SIGN && attribute->pValue && is_on("may-not-sign"))
    *(CK_BBOOL *)attribute->pValue = CK_FALSE;
  return result;
}

static CK_RV sign_init(CK_SESSION_HANDLE session, CK_MECHANISM_PTR mechanism,
                       CK_OBJECT_HANDLE key) {
  if (take("close-sessions")) real->C_CloseAllSessions(slot_in_use);
  if (take("log-out")) real->C_Logout(session);
  if (take("crash")) raise(SIGKILL);
  return real->C_SignInit(session, mechanism, key);
}

static CK_RV sign(CK_SESSION_HANDLE session, CK_BYTE_PTR data, CK_ULONG length,
                  CK_BYTE_PTR signature, CK_ULONG_PTR signature_length) {
  int hangs = take("hang");
  note("signatures", session);
  while (hangs || is_on("hold")) usleep(5000);
  CK_RV result = real->C_Sign(session, data, length, signature, signature_length);
  if (is_on("flip-a-bit")) signature[0] ^= 1;
  // The file holds the signature to give in place of this one.
  FILE *other = fopen(path_of("other-signature"), "r");
  if (other && take("other-signature") && fread(signature, 64, 1, other) != 1) abort();
  if (other) fclose(other);
  return result;
}

CK_RV C_GetFunctionList(CK_FUNCTION_LIST_PTR_PTR list) {
  CK_C_GetFunctionList get = dlsym(dlopen(SOFTHSM, RTLD_NOW), "C_GetFunctionList");
  CK_RV result = get(&real);
  ours = *real;
  ours.C_GetTokenInfo = token_info;
  ours.C_OpenSession = open_session;
  ours.C_Login = log_in;
  ours.C_GetAttributeValue = attribute_value;
  ours.C_SignInit = sign_init;
  ours.C_Sign = sign;
  *list = &ours;
  return result;
}
