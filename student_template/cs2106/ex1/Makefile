NAME = ex1
PROGRAMS = ex1.exe ex1D.exe ex1M.exe

include testers.mk
