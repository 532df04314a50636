/* The line editor: GNU Readline, through its callback interface so that we do the waiting. */
#include "shell/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

static struct {
    const char *sequence, *name;
    rl_command_func_t *usual;
} arrows[] = {{"\033[A", "up", NULL},   {"\033OA", "up", NULL},    {"\033[B", "down", NULL},
              {"\033OB", "down", NULL}, {"\033[C", "right", NULL}, {"\033OC", "right", NULL},
              {"\033[D", "left", NULL}, {"\033OD", "left", NULL}};

/* The reading of one line. */
static struct Reading {
    bool active;
    bool wants_events;
    char *line;        /* NULL at the end of input */
    const char *event; /* what ended the line, if Enter did not */
    char *rest;        /* text that belongs to later lines */
} reading;

static void on_line(char *line)
{
    reading.line = line;
    reading.active = false;
    rl_callback_handler_remove();
}

/* An arrow key: an event on an empty line if those are wanted, else what it usually is. */
static int on_arrow(int count, int key)
{
    size_t k = 2 * (size_t)((key - 'A') & 3);
    if (reading.wants_events && rl_end == 0) {
        reading.event = arrows[k].name;
        return rl_newline(1, '\n');
    }
    return arrows[k].usual ? arrows[k].usual(count, key) : 0;
}

/* A paste: its first newline ends the line as Enter would, and the rest is kept for later. */
static int on_paste(int count, int key)
{
    int start = rl_point;
    int status = rl_bracketed_paste_begin(count, key);
    const char *newline = memchr(rl_line_buffer + start, '\n', (size_t)(rl_point - start));
    if (!newline)
        return status;
    int end = (int)(newline - rl_line_buffer);
    reading.rest = rl_copy_text(end + 1, rl_end);
    rl_delete_text(end, rl_end);
    rl_point = end;
    rl_deactivate_mark();
    rl_redisplay();
    return rl_newline(1, '\n');
}

/* Sets Readline up at its first use, which a script never pays for. */
static void start_readline(void)
{
    static bool started;
    if (started)
        return;
    started = true;
    rl_readline_name = "srlab";
    rl_outstream = isatty(STDOUT_FILENO) ? stdout : stderr;
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    completion_start();
    rl_initialize();
    for (size_t k = 0; k < sizeof arrows / sizeof *arrows; k++) {
        int type = ISFUNC;
        rl_command_func_t *usual = rl_function_of_keyseq(arrows[k].sequence, NULL, &type);
        arrows[k].usual = type == ISFUNC ? usual : NULL;
        rl_bind_keyseq(arrows[k].sequence, on_arrow);
    }
    rl_bind_keyseq("\033[200~", on_paste);
}

/* Gives the line up, and leaves the cursor below it. */
static void abandon_line(const char *event, const char *mark)
{
    rl_callback_sigcleanup();
    rl_free_line_state();
    rl_clear_message();
    rl_point = rl_end;
    rl_redisplay();
    fprintf(rl_outstream, "%s\n", mark);
    rl_replace_line("", 1);
    reading.event = event;
    on_line(NULL);
}

static void retake_terminal(void)
{
    rl_reset_after_signal();
    rl_reset_screen_size();
    rl_forced_update_display();
}

static void edit_line(void)
{
    while (reading.active) {
        WaitResult result = keyboard_wait(-1);
        if (result == WAIT_KEY) {
            rl_callback_read_char();
        } else if (result == WAIT_INTERRUPTED) {
            abandon_line("interrupted", "^C");
        } else {
            rl_resize_terminal();
            if (reading.wants_events) {
                reading.rest = rl_copy_text(0, rl_end);
                abandon_line("resize", "");
            }
        }
    }
}

/* native.edit(prompt, text, wants_events, completer): lets the user edit `text`. Returns the line
 * or nil, the event that ended it or nil, and any text that belongs to later lines. */
static int edit(lua_State *L)
{
    const char *prompt = luaL_checkstring(L, 1);
    const char *text = luaL_checkstring(L, 2);
    if (reading.active)
        bind_error(L, "a line cannot be read while another is being edited.");
    lua_settop(L, 4);
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    start_readline();
    fflush(stdout);
    free(reading.line);
    free(reading.rest);
    reading = (struct Reading){.active = true, .wants_events = lua_toboolean(L, 3)};
    completion_use(L, 4);
    keyboard_begin((TerminalMode){rl_cleanup_after_signal, retake_terminal});
    rl_reset_screen_size();
    using_history();
    rl_callback_handler_install(prompt, on_line);
    if (*text) {
        rl_insert_text(text);
        rl_redisplay();
    }
    edit_line();
    fflush(rl_outstream);
    keyboard_end();
    completion_use(NULL, 0);
    lua_pushstring(L, reading.line);
    lua_pushstring(L, reading.event);
    lua_pushstring(L, reading.rest);
    return 3;
}

/* native.add_history(entry) */
static int add_entry(lua_State *L)
{
    add_history(luaL_checkstring(L, 1));
    return 0;
}

/* native.clear_history() */
static int clear_entries(lua_State *L)
{
    if (reading.active)
        bind_error(L, "the history cannot change while a line is being edited.");
    rl_clear_history();
    return 0;
}

void editor_open(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"edit", edit}, {"add_history", add_entry}, {"clear_history", clear_entries}, {NULL, NULL}};
    luaL_setfuncs(L, functions, 0);
}
