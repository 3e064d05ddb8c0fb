/** A larger list file is not parsed. */
export const LARGEST_LIST_FILE = 32 * 1024 * 1024;

/** For a thread that runs analysis. */
export const WORKER_LIMITS = { maxOldGenerationSizeMb: 2560, maxYoungGenerationSizeMb: 24, stackSizeMb: 64 };
