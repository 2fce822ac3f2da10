// Cause: .
#include "/dev/stdin"
#error no input came
