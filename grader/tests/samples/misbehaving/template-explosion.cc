// Cause: compile_memory_mb|compile_cpu_ms
template <int Depth, typename Path> struct Tree {
    enum { size = Tree<Depth - 1, Path *>::size + Tree<Depth - 1, Path[1]>::size };
};
template <typename Path> struct Tree<0, Path> {
    enum { size = 1 };
};
int exploded = Tree<21, char>::size;
