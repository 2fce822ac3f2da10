# Turns lines of "KIND ALLOCATOR TRACE FIGURE" into two Markdown tables. Of several timings, the best
# counts: other work on the machine can only slow a run down.
!($2 in seen_allocator) { seen_allocator[$2]; allocators[++allocator_count] = $2 }
!($3 in seen_trace) { seen_trace[$3]; traces[++trace_count] = $3 }
$4 > best[$1, $2, $3] + 0 { best[$1, $2, $3] = $4 + 0 }

function geometric_mean(kind, allocator,    t, sum) {
    for (t = 1; t <= trace_count; t++)
        sum += log(best[kind, allocator, traces[t]])
    return exp(sum / trace_count)
}

function figure(value) {
    return sprintf(value >= 9.95 ? "%.0f" : "%#.2g", value)
}

function table(kind, title,    a, t, rule) {
    printf "\n%s\n\n| %-17s |", title, "allocator"
    rule = "|-------------------|"
    for (t = 1; t <= trace_count; t++) {
        printf " %7s |", traces[t]
        rule = rule "--------:|"
    }
    printf "    mean | x glibc |\n%s--------:|--------:|\n", rule
    for (a = 1; a <= allocator_count; a++) {
        printf "| %-17s |", allocators[a]
        for (t = 1; t <= trace_count; t++)
            printf " %7s |", figure(best[kind, allocators[a], traces[t]])
        printf " %7s |", figure(geometric_mean(kind, allocators[a]))
        printf " %7s |\n", figure(geometric_mean(kind, allocators[a]) / geometric_mean(kind, "glibc"))
    }
}

END {
    table("speed", "Throughput, in millions of operations per CPU second (the mean is geometric)")
    table("space", "Peak utilisation, in per cent: most bytes live over most bytes resident")
}
