// Cause: compile_memory_mb|No such file|Permission denied
#include "/dev/zero"
