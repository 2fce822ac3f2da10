// Cause: No space left on device
#error No space left on device
