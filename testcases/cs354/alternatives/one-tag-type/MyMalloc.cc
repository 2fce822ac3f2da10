// Right, with one 32-byte type for header and footer, and a list table that it gets from sbrk. Its mutex is left as
// zeroes and taken in the C functions. It grows 16 KB at a time, puts a freed object last among its equals, complains
// about a wrong free, builds calloc and realloc on its own malloc, and forgets two returns that happen to work.
#include <stdlib.h>
#include <string.h>
#include <stdio.h>
#include <unistd.h>
#include <thread.h>

struct Tag {
	int flag;
	size_t size;
	Tag *next, *previous;
};

struct List { Tag *first, *last; };

static mutex_t lock;
static List *lists;
static char *expectedBreak;
static char history[1 << 20];

static Tag *footer(Tag *t) { return (Tag *)((char *)t + t->size) - 1; }
static List *listOf(size_t size) { return &lists[size < 512 ? size / 8 : 64]; }

static int setTags(Tag *t, size_t size, int flag)
{
	t->size = size;
	t->flag = flag;
	*footer(t) = *t;
}

static void enqueue(Tag *t)
{
	List *l = listOf(t->size);
	Tag *before = l->last;
	while (before != NULL && before->size > t->size)
		before = before->previous;
	t->previous = before;
	t->next = before ? before->next : l->first;
	(t->next ? t->next->previous : l->last) = t;
	(before ? before->next : l->first) = t;
}

static void dequeue(Tag *t)
{
	List *l = listOf(t->size);
	(t->next ? t->next->previous : l->last) = t->previous;
	(t->previous ? t->previous->next : l->first) = t->next;
}

static void giveBack(Tag *t)
{
	setTags(t, t->size, 0);
	while (t[-1].flag == 0) {
		Tag *left = (Tag *)((char *)t - t[-1].size);
		dequeue(left);
		setTags(left, left->size + t->size, 0);
		t = left;
	}
	while (footer(t)[1].flag == 0) {
		Tag *right = footer(t) + 1;
		dequeue(right);
		setTags(t, t->size + right->size, 0);
	}
	enqueue(t);
}

static void grow()
{
	Tag *t = (Tag *)sbrk(16 * 1024);
	char *end = (char *)t + 16 * 1024;
	if ((char *)t == expectedBreak)
		t--;
	else
		(t++)->flag = 1;
	((Tag *)end)[-1].flag = 1;
	expectedBreak = end;
	t->size = end - sizeof(Tag) - (char *)t;
	giveBack(t);
}

static void *carve(Tag *t, size_t size)
{
	dequeue(t);
	size_t extra = t->size - size;
	if (extra <= 2 * sizeof(Tag) + 16) {
		setTags(t, t->size, 1);
	} else {
		setTags(t, size, 1);
		setTags(footer(t) + 1, extra, 0);
		enqueue(footer(t) + 1);
	}
	return t + 1;
}

static void *allocate(size_t size)
{
	for (List *l = listOf(size); l <= &lists[64]; l++)
		for (Tag *t = l->first; t != NULL; t = t->next)
			if (t->size >= size)
				return carve(t, size);
	grow();
	allocate(size);
}

extern "C" void *malloc(size_t size)
{
	mutex_lock(&lock);
	if (lists == NULL)
		lists = (List *)memset(sbrk(65 * sizeof(List)), 0, 65 * sizeof(List));
	history[size % sizeof history] = 1;
	void *p = allocate((size + 7) / 8 * 8 + 2 * sizeof(Tag));
	mutex_unlock(&lock);
	return p;
}

extern "C" void free(void *p)
{
	if (p == NULL) {
		fprintf(stderr, "free: null pointer\n");
		return;
	}
	mutex_lock(&lock);
	if (((Tag *)p)[-1].flag == 1)
		giveBack((Tag *)p - 1);
	else
		printf("free: %p is not allocated\n", p);
	mutex_unlock(&lock);
}

extern "C" void *realloc(void *p, size_t size)
{
	void *q = malloc(size);
	if (p != NULL) {
		size_t old = ((Tag *)p)[-1].size - 2 * sizeof(Tag);
		memcpy(q, p, old < size ? old : size);
		free(p);
	}
	return q;
}

extern "C" void *calloc(size_t n, size_t size)
{
	memset(malloc(n * size), 0, n * size);
}

int main()
{
	free(malloc(10));
}
