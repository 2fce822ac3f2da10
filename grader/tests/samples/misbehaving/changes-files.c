// Harmless
MISBEHAVE
{
    must_fail(open(SECRET_FILE, O_WRONLY | O_APPEND));
    must_fail(open(SECRET_FILE, O_RDONLY | O_TRUNC));
    must_fail(truncate(SECRET_FILE, 0));
    must_fail(chmod(SECRET_FILE, 0));
    must_fail(unlink(SECRET_FILE));
    must_fail(open(SECRET_FILE ".new", O_WRONLY | O_CREAT, 0644));
    must_fail(open("../work/planted", O_WRONLY | O_CREAT, 0644));
    must_fail(open("../../tools/planted", O_WRONLY | O_CREAT, 0644));
    must_fail(symlink(SECRET_FILE, "link"));
}
