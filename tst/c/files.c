// Reading files: the options, the note, and a write that passes the limit on file size.

#define _POSIX_C_SOURCE 200809L
#define _DARWIN_C_SOURCE
#include <sys/resource.h>
#include <unistd.h>

#include "check.h"

static char folder[] = "/tmp/edim-files-XXXXXX";

static void save(const char *name, const char *text)
{
    FILE *file = fopen(name, "w");
    CHECK(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

// The columns that are read, or 0 after this error. The note is to have the given part, or be absent.
static size_t columns(const edim_read_options *known, edim_status expected, const char *part)
{
    edim_reading reading;
    edim_status  status = edim_read_file(NULL, "table", known, &reading);
    CHECK(status == expected);
    const char *text = status == EDIM_OK ? reading.note : edim_error_message();
    CHECK(part ? text && strstr(text, part) : !text);
    if (status != EDIM_OK)
        return 0;
    size_t count = edim_matrix_cols(reading.matrix);
    edim_matrix_free(reading.matrix);
    return count;
}

#define KNOWN(...) (&(edim_read_options){.size = sizeof(edim_read_options), __VA_ARGS__})

static void labels(void)
{
    save("table", "cell,a,b\n1,2,0\n2,0,2\n3,2,2\n");
    CHECK(columns(NULL, EDIM_OK, "{ .row_names = true }") == 3);
    CHECK(columns(KNOWN(.row_names = true, .strict = true), EDIM_OK, NULL) == 2);
    CHECK(columns(KNOWN(.no_row_names = true), EDIM_OK, NULL) == 3);
    CHECK(columns(KNOWN(.headings = true), EDIM_OK, NULL) == 3);
    columns(KNOWN(.strict = true), EDIM_BAD_FILE, "would leave out the headings");
    columns(KNOWN(.no_headings = true), EDIM_BAD_FILE, "'cell' is not an integer");
    columns(KNOWN(.headings = true, .no_headings = true), EDIM_BAD_ARGUMENT, "no_headings");
    save("table", "0 0 1\n0 4 2\n");
    CHECK(columns(KNOWN(.format = "coo"), EDIM_OK, NULL) == 5);
}

static void sizes_of_the_options(void)
{
    struct {
        edim_read_options known;
        size_t            later_field;
    } longer = {{.size = sizeof longer}, 0};
    CHECK(columns(&longer.known, EDIM_OK, NULL) == 3);
    longer.later_field = 1;
    columns(&longer.known, EDIM_BAD_ARGUMENT, "later release");
    columns(&(edim_read_options){.strict = true}, EDIM_BAD_ARGUMENT, "size");
}

// The default action of SIGXFSZ would end this program.
static void limit_on_file_size(void)
{
    static const int64_t zeros[1000];
    edim_matrix         *a = from_words(1, 1000, zeros);
    struct rlimit        before;
    CHECK(getrlimit(RLIMIT_FSIZE, &before) == 0);
    int         limited = setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, before.rlim_max});
    edim_status status = edim_write_matrix(NULL, "zeros.txt", a);
    CHECK(setrlimit(RLIMIT_FSIZE, &before) == 0 && limited == 0 && status == EDIM_BAD_FILE);
    edim_matrix_free(a);
}

int main(void)
{
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;
    labels();
    sizes_of_the_options();
    limit_on_file_size();
    // The folder can be removed only if no temporary file is left.
    CHECK(unlink("table") == 0 && chdir("/") == 0 && rmdir(folder) == 0);
    return finish();
}
