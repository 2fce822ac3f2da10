#include "output/html.h"

enum {
    MOST_THREADS = 16
};

static int thread_of(const StoryEvent *event)
{
    return (int)CLAMP(event->thread, 0, MOST_THREADS);
}

static void add_event(GString *html, const StoryEvent *event)
{
    html_add(html, "<div class=\"event\">%s", event->text);
    if (event->file != NULL)
        html_add(html, " <code>%s:%d</code>", event->file, (int)event->line);
    html_add(html, "</div>");
}

void html_add_lanes(GString *html, const GPtrArray *story)
{
    /* What belongs to no thread, such as the outcome, spans the lanes. */
    bool has_lane[MOST_THREADS + 1] = {false};
    FOR_EACH (const StoryEvent, event, story)
        has_lane[thread_of(event)] = true;
    int lanes = 0;
    html_add(html, "<div class=\"scroll\"><table class=\"lanes\"><thead><tr><th scope=\"col\">Time</th>");
    for (int thread = 1; thread <= MOST_THREADS; thread++) {
        if (has_lane[thread])
            html_add(html, "<th scope=\"col\">Thread %d</th>", thread);
        lanes += has_lane[thread];
    }
    html_add(html, "</tr></thead><tbody>\n");
    for (size_t index = 0; index < story->len; index++) {
        const StoryEvent *event = story->pdata[index];
        html_add(html, "<tr><th scope=\"row\">%zu</th>", index + 1);
        if (thread_of(event) == 0) {
            html_add(html, "<td class=\"all\" colspan=\"%d\">", MAX(lanes, 1));
            add_event(html, event);
            html_add(html, "</td>");
        }
        for (int thread = 1, lane = 0; thread_of(event) != 0 && thread <= MOST_THREADS; thread++) {
            if (!has_lane[thread])
                continue;
            html_add(html, "<td class=\"lane%d\">", lane++ % 4);
            if (thread == thread_of(event))
                add_event(html, event);
            html_add(html, "</td>");
        }
        html_add(html, "</tr>\n");
    }
    html_add(html, "</tbody></table></div>\n");
}
