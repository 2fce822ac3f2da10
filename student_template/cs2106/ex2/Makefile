NAME = ex2
PROGRAMS = ex2.exe ex2D.exe ex2M.exe

include testers.mk
