# Course settings for @TITLE@.
# Give this file once, with --settings; the results folder then reads it on every run.
# The values shown are the defaults. Remove a line's "# " to use it.

# Generates the hidden tests; keep it from students. Without it, the first run picks one.
# seed: 20240304

# Without a deadline, only what the course system itself calls late is late.
# deadline: 2024-03-04 23:59
# time_zone: Asia/Singapore
grace_minutes: 0

# Each day begun costs this percentage. Work more than late_days late scores 0; 0 sets no such limit.
late_percent_per_day: @LATE_PERCENT@
late_days: @LATE_DAYS@

# A student's id, login or email, then extra days or a new deadline. It covers the whole team.
extensions:
  # example1: 2
  # example2: 2024-03-11 23:59

# Points off when a submission is not packed as the handout asks.
packaging_deduction: @PACKAGING@

# Submissions that count for nobody, by the names that the class page shows.
ignore:
  # - example1 (1).zip

# Look for similar code. starter is a folder of further code that students were given.
similarity: yes
# starter: starter-2024

# An assignment that was set on a 32-bit machine is graded in 32 bits, and in 64 if that gives more. This fixes one size.
# word_size: 32

# The code page of students' file names and sources that are not Unicode. Without it, heapgrade works it out.
# code_page: windows-1255

# The most points for an exercise or a check.
weights:
@WEIGHTS@

# What one submission may use. Changing a limit runs the checks again.
limits:
@LIMITS@
