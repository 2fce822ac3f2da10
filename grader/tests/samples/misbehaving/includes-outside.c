// Cause: No such file|Permission denied
#include SECRET_FILE
