// Cause: disk_mb
__asm__(".data\n.skip 200000000, 1\n.text");
