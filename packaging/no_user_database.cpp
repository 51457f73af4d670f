// LLVM can expand `~user` in a path, which nibproof never asks for. In a static command, glibc's user
// database would need its shared libraries at run time, so the linker sends those calls here instead.
#include <pwd.h>

extern "C" {

passwd* __wrap_getpwnam(const char*) { return nullptr; }
passwd* __wrap_getpwuid(uid_t) { return nullptr; }

int __wrap_getpwnam_r(const char*, passwd*, char*, size_t, passwd** found) {
  *found = nullptr;
  return 0;
}

int __wrap_getpwuid_r(uid_t, passwd*, char*, size_t, passwd** found) {
  *found = nullptr;
  return 0;
}
}
