/** A larger list file is not parsed. */
export const LARGEST_LIST_FILE = 32 * 1024 * 1024;
