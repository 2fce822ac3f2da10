NAME = ex4
PROGRAMS = ex4.exe ex4D.exe ex4M.exe

include testers.mk
