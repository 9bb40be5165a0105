// plainsong.com: runs the plainsong.exe beside it, waits for it, and gives its exit status.
//
// A Windows program either gets a console when it is double-clicked, or is not waited for when it is typed in one.
// Shells try .com before .exe, so `plainsong` at a prompt runs this.

#include <stdio.h>
#include <wchar.h>
#include <windows.h>

enum { LONGEST_PATH = 32768, CANNOT_START = 2 };

// Plainsong gets Ctrl+C too, and has notes to end before it goes.
static BOOL WINAPI keep_waiting(DWORD event) {
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

int wmain(void) {
    static wchar_t program[LONGEST_PATH];
    DWORD length = GetModuleFileNameW(NULL, program, LONGEST_PATH);
    if (length < 3) return CANNOT_START;
    wcscpy(program + length - 3, L"exe");

    STARTUPINFOW startup = {
        .cb = sizeof startup,
        .dwFlags = STARTF_USESTDHANDLES,
        .hStdInput = GetStdHandle(STD_INPUT_HANDLE),
        .hStdOutput = GetStdHandle(STD_OUTPUT_HANDLE),
        .hStdError = GetStdHandle(STD_ERROR_HANDLE),
    };
    PROCESS_INFORMATION child;
    SetConsoleCtrlHandler(keep_waiting, TRUE);
    if (!CreateProcessW(program, GetCommandLineW(), NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) {
        fputs("plainsong: cannot start plainsong.exe, which must be in the same folder as plainsong.com\n", stderr);
        return CANNOT_START;
    }

    DWORD status = CANNOT_START;
    WaitForSingleObject(child.hProcess, INFINITE);
    GetExitCodeProcess(child.hProcess, &status);
    return (int)status;
}
