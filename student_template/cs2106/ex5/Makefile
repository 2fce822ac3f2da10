NAME = ex5
PROGRAMS = ex5.exe ex5D.exe
LDLIBS = -lpthread

include testers.mk
