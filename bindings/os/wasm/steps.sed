# For Lua's lvm.c and lstrlib.c; see steps.h. A step is a jump, a call, or a try at matching a pattern.
s/^#define updatetrap(ci) *(/&os_step(), /
s/^ startfunc:/& os_step();/
s/^static const char \*match (.*{$/& os_step();/
