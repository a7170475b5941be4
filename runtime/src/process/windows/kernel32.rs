//! The functions that a game imports. `windows-sys` has them too, but with the calling convention
//! of the compiler's target, which may be Linux. The linker takes any undefined name that starts
//! with a capital from `kernel32.dll`.

use windows_sys::Win32::System::{
    Console::{CONSOLE_SCREEN_BUFFER_INFO, COORD, INPUT_RECORD},
    Diagnostics::Debug::{CONTEXT, EXCEPTION_POINTERS},
    SystemInformation::MEMORYSTATUSEX,
};

/// A wrong one makes a call fail, and does no other harm.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Handle(isize);

impl Handle {
    pub const NONE: Self = Self(0);
    pub const INVALID: Self = Self(-1);
}

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Bool(i32);

impl Bool {
    pub const FALSE: Self = Self(0);

    pub fn is_true(self) -> bool {
        self.0 != 0
    }
}

/// Stands for a pointer to something optional that is left out.
#[repr(usize)]
pub enum Omitted {
    Null,
}

/// `windows-sys` leaves out the alignment.
#[repr(C, align(16))]
pub struct Context(pub CONTEXT);

unsafe extern "win64" {
    pub safe fn GetLastError() -> u32;
    pub safe fn CloseHandle(handle: Handle) -> Bool;

    pub safe fn GetCommandLineW() -> *const u16;
    pub fn GetEnvironmentVariableW(name: *const u16, value: *mut u16, room: u32) -> u32;
    pub safe fn GetSystemTimeAsFileTime(time: &mut u64);
    pub safe fn QueryPerformanceCounter(count: &mut u64) -> Bool;
    pub safe fn GetCurrentProcess() -> Handle;
    pub safe fn GetCurrentProcessId() -> u32;
    pub safe fn TerminateProcess(process: Handle, status: u32) -> Bool;
    pub safe fn ExitProcess(status: u32) -> !;
    pub safe fn Sleep(milliseconds: u32);

    pub safe fn GetCurrentThreadId() -> u32;
    pub safe fn OpenThread(access: u32, is_inherited: Bool, id: u32) -> Handle;
    pub safe fn SuspendThread(thread: Handle) -> u32;
    pub safe fn GetThreadContext(thread: Handle, context: &mut Context) -> Bool;
    pub safe fn SetThreadStackGuarantee(bytes: &mut u32) -> Bool;
    pub safe fn AddVectoredExceptionHandler(
        is_first: u32,
        handler: extern "win64" fn(&EXCEPTION_POINTERS) -> i32,
    ) -> usize;
    pub safe fn ConvertThreadToFiber(parameter: Omitted) -> usize;
    pub safe fn CreateFiberEx(
        committed: usize,
        reserved: usize,
        flags: u32,
        start: extern "win64" fn() -> !,
        parameter: Omitted,
    ) -> usize;
    pub fn SwitchToFiber(fiber: usize);
    pub fn DeleteFiber(fiber: usize);

    pub safe fn VirtualAlloc(address: Omitted, bytes: usize, kind: u32, access: u32) -> *mut u8;
    pub fn VirtualFree(address: *mut u8, bytes: usize, kind: u32) -> Bool;
    pub safe fn GlobalMemoryStatusEx(status: &mut MEMORYSTATUSEX) -> Bool;

    pub fn CreateFileW(
        path: *const u16,
        access: u32,
        sharing: u32,
        security: Omitted,
        disposition: u32,
        flags: u32,
        template: Handle,
    ) -> Handle;
    pub fn ReadFile(file: Handle, to: *mut u8, room: u32, count: &mut u32, _: Omitted) -> Bool;
    pub fn WriteFile(file: Handle, from: *const u8, len: u32, count: &mut u32, _: Omitted) -> Bool;
    pub safe fn FlushFileBuffers(file: Handle) -> Bool;
    pub safe fn GetFileType(file: Handle) -> u32;
    pub safe fn PeekNamedPipe(
        pipe: Handle,
        to: Omitted,
        room: u32,
        count: Omitted,
        waiting: &mut u32,
        rest_of_message: Omitted,
    ) -> Bool;
    pub fn GetFileAttributesW(path: *const u16) -> u32;
    pub fn GetFullPathNameW(path: *const u16, room: u32, to: *mut u16, name: Omitted) -> u32;
    pub fn GetFinalPathNameByHandleW(file: Handle, to: *mut u16, room: u32, flags: u32) -> u32;
    pub fn MoveFileExW(from: *const u16, to: *const u16, flags: u32) -> Bool;
    pub fn DeleteFileW(path: *const u16) -> Bool;

    pub safe fn GetStdHandle(stream: u32) -> Handle;
    pub safe fn SetConsoleCtrlHandler(handler: extern "win64" fn(u32) -> Bool, add: i32) -> Bool;
    pub fn GetConsoleProcessList(ids: *mut u32, room: u32) -> u32;
    pub safe fn GetConsoleMode(console: Handle, mode: &mut u32) -> Bool;
    pub safe fn SetConsoleMode(console: Handle, mode: u32) -> Bool;
    pub fn ReadConsoleW(
        input: Handle,
        to: *mut u16,
        room: u32,
        count: &mut u32,
        _: Omitted,
    ) -> Bool;
    pub fn ReadConsoleInputW(
        input: Handle,
        to: *mut INPUT_RECORD,
        room: u32,
        count: &mut u32,
    ) -> Bool;
    pub safe fn GetNumberOfConsoleInputEvents(input: Handle, count: &mut u32) -> Bool;
    pub safe fn FlushConsoleInputBuffer(input: Handle) -> Bool;
    pub fn WriteConsoleW(
        screen: Handle,
        from: *const u16,
        len: u32,
        count: &mut u32,
        _: Omitted,
    ) -> Bool;
    pub safe fn CreateConsoleScreenBuffer(
        access: u32,
        sharing: u32,
        security: Omitted,
        kind: u32,
        reserved: Omitted,
    ) -> Handle;
    pub safe fn GetConsoleScreenBufferInfo(
        screen: Handle,
        to: &mut CONSOLE_SCREEN_BUFFER_INFO,
    ) -> Bool;
    pub safe fn SetConsoleCursorPosition(screen: Handle, position: COORD) -> Bool;
    pub safe fn SetConsoleTextAttribute(screen: Handle, colours: u16) -> Bool;
    pub safe fn FillConsoleOutputCharacterW(
        screen: Handle,
        character: u16,
        cells: u32,
        from: COORD,
        count: &mut u32,
    ) -> Bool;
    pub safe fn FillConsoleOutputAttribute(
        screen: Handle,
        colours: u16,
        cells: u32,
        from: COORD,
        count: &mut u32,
    ) -> Bool;
}
