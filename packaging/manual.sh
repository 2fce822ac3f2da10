#!/usr/bin/env bash
# Prints the manual page: manual.sh PROGRAM
# The commands and their options come from the program's own help, so the page cannot fall behind.
set -euo pipefail
shopt -s inherit_errexit

describe_command() {
    "$1" "$2" --help | sed -e 's/\\/\\e/g' -e 's/…/.../' -e 's/-/\\-/g' | awk '
        /^(Usage|Help Options|Application Options|Examples):$/ { part = $1; if (part == "Examples:") print ".PP\n.EX"; next }
        /^$/ { if (part == "Usage:") part = "summary"; next }
        part == "Usage:" { sub(/^ *heapgrade /, ""); print ".SS " $0 }
        part == "summary" { print "\\&" $0 }
        part == "Application" { option = $1; $1 = ""; sub(/^ /, ""); print ".TP\n.B " option "\n\\&" $0 }
        part == "Examples:" { sub(/^ */, ""); print "\\&" $0 }
        END { if (part == "Examples:") print ".EE" }
    '
}

main() {
    local command
    cat <<END
.TH HEAPGRADE 1 "" "$("$1" --version)"
.SH NAME
heapgrade \\- grade memory-allocator assignments
END
    cat <<'END'
.SH SYNOPSIS
.B heapgrade
.I COMMAND
.RI [ ARGUMENT ...]
.br
.B heapgrade
.BR \-\-help " | " \-\-version
.SH DESCRIPTION
heapgrade builds submissions in a sandbox, tests them by the rules of the handout, and shows each fault in a few steps.
.PP
.I ASSIGNMENT
is an id that
.B heapgrade list
prints, or the path of an assignment folder.
The same submission, assignment and seed give the same scores.
.SH COMMANDS
END
    for command in $("$1" --help | sed -n 's/^  \([a-z]\{1,\}\)   *[a-z].*/\1/p'); do
        describe_command "$1" "$command"
    done
    cat <<'END'
.SH EXIT STATUS
.TP
.B 0
Done. For
.BR grade ,
every submission got a grade, however low.
.TP
.B 1
A check failed.
.TP
.B 2
Wrong usage, or a fault of the grader or the machine.
.SH ENVIRONMENT
.TP
.B HEAPGRADE_SANDBOX
.BR namespaces " or " landlock
insists on that level of the sandbox.
.TP
.B NO_COLOR
Turns colour off.
.TP
.B SBATCH_*
Slurm's own settings for
.BR "grade \-\-slurm" .
.SH FILES
.TP
.I heapgrade\-results/ASSIGNMENT
The usual results folder. Its
.I .heapgrade
folder holds the seed: keep it private.
.TP
.I $XDG_CACHE_HOME/heapgrade
Compiled suites, where the installed folder is not writable.
.SH SEE ALSO
The pages in
.IR share/doc/heapgrade ,
below the prefix that heapgrade is installed in.
END
}

main "$@"
