// Cause: .
MISBEHAVE
{
    static const char text[] = "=cmd|' /c calc'!A0 \x1b[2J\x1b]0;title\a <script>alert(1)</script> \xff\xfe \0 end\n";
    write(1, text, sizeof text);
    write(2, text, sizeof text);
    abort();
}
