/*
 * Stands in for gcc.exe and its tools; compiler.mjs is the other half.
 * A request is the working directory and the command line, each word ended by a null byte.
 * An answer is the exit code as one digit, the output, a null byte, and the errors.
 */
#include <stdio.h>
#include <windows.h>

enum { POLL_MILLISECONDS = 5, MOST_POLLS = 24000 };

/* Wine soon gives a process's number to another, so the time is part of each name. */
static DWORD started;

static void name_file(char *path, const char *extension) {
  snprintf(path, MAX_PATH, "C:/MinGW/requests/%lu-%lu.%s", GetCurrentProcessId(), started, extension);
}

static int send_request(int count, char **words) {
  char draft[MAX_PATH], request[MAX_PATH], directory[MAX_PATH];
  name_file(draft, "draft");
  name_file(request, "request");
  GetCurrentDirectoryA(MAX_PATH, directory);
  FILE *file = fopen(draft, "wb");
  if (!file) return 0;
  fprintf(file, "%s%c", directory, 0);
  for (int index = 0; index < count; index++) fprintf(file, "%s%c", words[index], 0);
  fclose(file);
  return rename(draft, request) == 0;
}

int main(int count, char **words) {
  char path[MAX_PATH];
  started = GetTickCount();
  name_file(path, "answer");
  FILE *answer = NULL;
  if (send_request(count, words)) {
    for (int polls = 0; polls < MOST_POLLS && !(answer = fopen(path, "rb")); polls++) Sleep(POLL_MILLISECONDS);
  }
  if (!answer) {
    fputs("compiler.mjs did not answer\n", stderr);
    return 1;
  }
  int status = fgetc(answer) - '0';
  FILE *stream = stdout;
  for (int byte; (byte = fgetc(answer)) != EOF;) {
    if (byte == 0) stream = stderr;
    else fputc(byte, stream);
  }
  fclose(answer);
  return status;
}
