// Cause: an error in another file
/* A compiler quotes the line that an error is said to be on. */
#line 1 SECRET_FILE
#error an error in another file
