#include "output/html.h"

#include "common/files.h"
#include "common/text.h"

void html_add(GString *html, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    /* GLib writes a control character as &#x1b;, which browsers hide. */
    const char *rest = markup;
    for (const char *control; (control = strstr(rest, "&#x")) != NULL;) {
        char *end = NULL;
        g_string_append_len(html, rest, control - rest);
        g_string_append_printf(html, "\\x%02x", (unsigned)g_ascii_strtoull(control + 3, &end, 16));
        rest = end + 1;
    }
    g_string_append(html, rest);
}

static char *asset(const char *name, GError **error)
{
    g_autofree char *folder = home_path("grader/assets");
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    return g_file_get_contents(path, &text, NULL, error) ? text : NULL;
}

/* The browser then runs this script and no other, whatever else is on the page. */
static char *script_source(const char *script)
{
    guint8 digest[32];
    gsize size = sizeof digest;
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(checksum, (const guchar *)script, -1);
    g_checksum_get_digest(checksum, digest, &size);
    g_autofree char *encoded = g_base64_encode(digest, size);
    return g_strdup_printf("'sha256-%s'", encoded);
}

char *html_page(const char *title, const GString *body, const char *script_name, GError **error)
{
    g_autofree char *style = asset("report.css", error);
    g_autofree char *script = style != NULL && script_name != NULL ? asset(script_name, error) : NULL;
    if (style == NULL || (script_name != NULL && script == NULL))
        return NULL;
    g_autofree char *allowed = script != NULL ? script_source(script) : g_strdup("'none'");
    g_autofree char *shown = text_printable(body->str);
    GString *page = g_string_new(NULL);
    g_string_append_printf(page,
                           "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                           "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                           "style-src 'unsafe-inline'; script-src %s\">\n"
                           "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
                           allowed);
    html_add(page, "<title>%s</title>\n", title);
    g_string_append_printf(page, "<style>\n%s</style>\n</head>\n<body>\n<main>\n%s</main>\n", style, shown);
    if (script != NULL)
        g_string_append_printf(page, "<script>%s</script>\n", script);
    g_string_append(page, "</body>\n</html>\n");
    return g_string_free(page, FALSE);
}

void html_add_meter(GString *html, double part, double whole)
{
    html_add(html, "<span class=\"meter\" aria-hidden=\"true\"><span style=\"width:%d%%\"></span></span>",
             whole > 0 ? (int)(CLAMP(part / whole, 0, 1) * 100) : 0);
}

void html_add_link(GString *html, const char *page, const char *anchor, const char *text)
{
    if (page == NULL) {
        html_add(html, "%s", text);
        return;
    }
    g_autofree char *address = g_uri_escape_string(page, "/", FALSE);
    html_add(html, "<a href=\"%s%s%s\">%s</a>", address, anchor != NULL ? "#" : "", anchor != NULL ? anchor : "", text);
}

const char *plural(double count)
{
    return count == 1 ? "" : "s";
}

int compare_doubles(const void *left, const void *right)
{
    return (*(const double *)left > *(const double *)right) - (*(const double *)left < *(const double *)right);
}
