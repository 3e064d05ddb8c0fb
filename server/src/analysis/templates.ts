/** Whether the file is an input of configure_file(), which CMake never evaluates as it stands. */
export function isTemplate(path: string): boolean {
  return /\.in$|\.(?:in|h|hpp|pc|c|rc)\.cmake$/.test(path);
}
