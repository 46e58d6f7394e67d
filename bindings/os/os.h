/* Every call to the operating system. Each folder beside this file serves one. */
#ifndef REFCARBON_OS_H
#define REFCARBON_OS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A call that returns false or a negative number leaves its reason in errno. */

enum { OS_PATH_SIZE = 4096 };
typedef enum os_kind { OS_NOTHING, OS_FILE, OS_FOLDER, OS_LINK, OS_STREAM } os_kind;

/*
 * Every call takes a path as a user may type it. Those that give one give a plain path: its parts
 * are joined by "/", and it starts with "/" if it is absolute. C:\data is /C:/data.
 */
const char *os_plain_path(const char *typed, char room[OS_PATH_SIZE]); /* may give `typed` itself */
/* An absolute plain path, with the letter case that the parts have on the disk. Follows no link. */
const char *os_spelling(const char *path, char room[OS_PATH_SIZE]);
bool os_allows_name(const char *path); /* Windows takes no nul.csv, nor a?b */
const char *os_temporary_folder(char room[OS_PATH_SIZE]);
os_kind os_kind_of(const char *path, bool follow_links);
bool os_same_device(const char *a, const char *b);
bool os_real_path(const char *path, char real[OS_PATH_SIZE]);
/* The file that this code was loaded from: the command, or the Lua module. */
bool os_own_path(char path[OS_PATH_SIZE], bool is_command);

/* NULL opens standard input. `*size` is 0 where it is not known beforehand. */
int os_open(const char *path, size_t *size);
/* Waits for bytes, even from a non-blocking stream. Gives 0 at the end. */
ptrdiff_t os_read(int file, void *buffer, size_t size);
void os_close(int file);
/*
 * A view of an open file, followed by a NUL; or NULL. Only for the command: if the file shrinks
 * meanwhile, the process ends with a message.
 */
char *os_map(int file, size_t size);
void os_let_go(char *view,
               size_t size); /* of the memory behind its first bytes, until they are read again */
void os_unmap(char *view, size_t size);

/*
 * Writing waits for a slow reader. OS_ERROR has no buffer. OS_OUTPUT has one, and is for one thread
 * at a time; once it has failed, every later call fails for the same reason. EPIPE means that the
 * reader has gone.
 */
enum { OS_INPUT, OS_OUTPUT, OS_ERROR };
bool os_write(int stream, const char *bytes, size_t size);
bool os_flush(void);
void os_prepare_output(void); /* once: a terminal gets each line at once, and the end flushes */
bool os_write_all(int stream, const char *bytes, size_t size); /* with no buffer */

/* Gives a word's candidates from number 0 on, and then NULL. The caller frees each. */
typedef char *os_completer(const char *word, int number);
/* A line that the user types at a terminal, for the caller to free; NULL at the end. */
char *os_edit_line(const char *prompt, os_completer *candidate);

typedef struct os_listing os_listing;
os_listing *os_list(const char *folder);
const char *os_list_next(os_listing *listing); /* NULL at the end */
void os_list_close(os_listing *listing);

bool os_make_folder(const char *path);
bool os_make_private_folder(const char *path);
bool os_make_private(const char *folder);
/* False for a file or folder that is marked read-only, even for root, and for a folder that the
 * user may not write in. */
bool os_may_change(const char *path);
bool os_is_held(const char *path); /* open in another program, so that it cannot be replaced */
/* Copies the owner, group, mode, ACLs and other extended attributes. False if any is left out. */
bool os_copy_folder_access(const char *from, const char *to);
/*
 * The same for a new file that is to replace `from`, with two exceptions. An owner or group that
 * the user may not give is left out, and the group then gains no right. And if everyone could read
 * `from`, the new file keeps a group or ACL that its folder gave it.
 */
bool os_copy_file_access(const char *from, const char *to);
bool os_link(const char *from, const char *to);
bool os_exchange(const char *a, const char *b); /* swaps two names in one step */
void os_start_sync(const char *path);           /* a hint, so that a later os_sync waits less */
bool os_sync(const char *path);
long os_process_id(void);
bool os_is_running(long process);

bool os_is_terminal(int stream);
double os_seconds(void); /* since some fixed moment */
int os_processors(void);

/* The platform keeps its own in `handle`. None of these may move while it is in use. */
typedef struct os_thread {
    void (*run)(void *argument);
    void *argument;
    union {
        uint64_t align; /* a Lua value gives no more */
        char bytes[16];
    } handle;
} os_thread;

/* A lock, and a condition to wait for while holding it. */
typedef struct os_monitor {
    union {
        uint64_t align; /* a Lua value gives no more */
        char bytes[160];
    } handle;
} os_monitor;

typedef struct os_timer {
    void (*tick)(void *context); /* NULL while it is stopped */
    void *context, *handle;
} os_timer;

bool os_start_thread(os_thread *thread, void (*run)(void *), void *argument);
void os_join_thread(os_thread *thread);
bool os_open_monitor(os_monitor *monitor);
void os_close_monitor(os_monitor *monitor);
void os_lock(os_monitor *monitor);
void os_unlock(os_monitor *monitor);
void os_wait(os_monitor *monitor);
void os_wake_all(os_monitor *monitor);

/* Interrupts the calling thread with `tick` each time that it has used this much processor time. */
bool os_start_timer(os_timer *timer, void (*tick)(void *), void *context, int milliseconds);
void os_stop_timer(os_timer *timer); /* on the same thread */
/* Calls `interrupt` on Ctrl-C, as a signal handler. */
void os_on_interrupt(void (*interrupt)(int));
/*
 * For the command, before it opens a file. No file can take the place of a closed standard stream.
 * A write to a closed pipe, or past the limit on file size, fails and does not end the process.
 * Freed memory is kept.
 */
void os_prepare_process(void);
/* A hint that a large block is about to be filled. */
void os_will_fill(void *block, size_t size);
/* Safe in a signal handler. */
_Noreturn void os_die(const char *const *words, int status);

#endif
