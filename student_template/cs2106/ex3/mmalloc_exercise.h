/* Tells the testers which exercise they drive. */
#define TESTER_EXERCISE 3
