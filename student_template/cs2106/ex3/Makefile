NAME = ex3
PROGRAMS = ex3.exe ex3D.exe ex3M.exe

include testers.mk
