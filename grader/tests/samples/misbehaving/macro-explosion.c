// Cause: compile_memory_mb|compile_cpu_ms
#define TEN(x) x x x x x x x x x x
int exploded = TEN(TEN(TEN(TEN(TEN(TEN(TEN(TEN(1 +)))))))) 1;
