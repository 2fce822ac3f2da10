// Cause: file not found
__asm__(".incbin \"" SECRET_FILE "\"");
