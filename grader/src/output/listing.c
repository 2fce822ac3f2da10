#include "output/listing.h"

#include <stdio.h>

void print_assignment(const Assignment *assignment)
{
    printf("%-10s %s\n%-10s %g points:", assignment->id, assignment->title, "", assignment_points(assignment));
    for (uint32_t i = 0; i < assignment->exercises_count; i++)
        printf(" %s", assignment->exercises[i].name);
    putchar('\n');
}

void print_checks(const Assignment *assignment)
{
    printf("%s: %g points\n", assignment->title, assignment_points(assignment));
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        const Exercise *exercise = &assignment->exercises[i];
        printf("\n%-28s %5g  %s\n", exercise->name, exercise_points(exercise), exercise->title);
        for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++)
            printf("  %-26s %5g  %s%s\n", check->id, check->points, check->title, check->hidden ? " (hidden)" : "");
    }
}
