// Where wine.mjs puts CMake.
export const referenceCMake = 'C:/Program Files/CMake/bin/cmake.exe';
export const oldCMake = 'C:/Program Files/CMake3/bin/cmake.exe';
