#!/usr/bin/env bats
# Many generated classes for each course system: nobody ever gets another's score. See classes.py.
load ../class

setup_file() {
    warm_up
}

@test "Canvas classes" {
    check_classes canvas 1 40 >&3
}

@test "Moodle classes" {
    check_classes moodle 1 40 >&3
}

@test "Blackboard classes" {
    check_classes blackboard 1 40 >&3
}

@test "classes of repositories" {
    check_classes git 1 40 >&3
}

@test "classes of plain files" {
    check_classes files 1 40 >&3
}
