/** What `cmake-lens --help` prints. */
export const HELP = `Usage

  cmake-lens [options] -P <script> [-- <argument>...]   Run a script.
  cmake-lens [options] [-S] <source> [-B <build>]       Configure a project, without generating.
  cmake-lens check [<path>...]                          Report the problems in a project or script.
  cmake-lens format [--check] [<path>...]               Format list files.
  cmake-lens explain <name> --at <file>:<line>          Show a variable's value and how it came to be.
  cmake-lens targets [<path>]                           Show how a project's targets are built, and why.
  cmake-lens compile-commands [<path>]                  Print a compilation database without configuring.
  cmake-lens forget                                     Remove the results that --run has stored.
  cmake-lens diff [<path>] -D <name>=<value>            Show what a definition, a preset or a platform changes.
  cmake-lens lsp --stdio                                Start the language server.
  cmake-lens dap                                        Start the debug adapter.
  cmake-lens -E <tool> [<argument>...]                  Run one of CMake's command-line tools.

  A subcommand lists its own options with --help, as in "check --help".

Options, as in CMake

  -D <name>[:<type>]=<value>   Create or update a cache entry.
  -U <pattern>                 Remove the cache entries that match.
  -C <script>                  Fill the cache from a script.
  -G, -A, -T <name>            Name the generator, its platform and its toolset.
  --toolchain <file>           Set CMAKE_TOOLCHAIN_FILE.
  --install-prefix <folder>    Set CMAKE_INSTALL_PREFIX.
  --preset <name>              Use a configure preset.
  --presets-file <file>        Read the presets from this file (CMake 4.4).
  --list-presets               List the configure presets.
  --fresh                      Ignore the existing cache.
  -L[A][H]                     List the cache, with advanced entries and with help.
  -N                           Only load the cache, as for -L.
  --log-level=<level>          ERROR, WARNING, NOTICE, STATUS, VERBOSE, DEBUG or TRACE.
  --log-context                Show CMAKE_MESSAGE_CONTEXT before messages.
  -W[no-][error=]dev           Show or hide developer warnings, or make them errors.
  -W[no-][error=]deprecated    The same for deprecation warnings.
  -W[no-][error=]<category>    The same for a diagnostic category, such as policy (CMake 4.4).
  --warn-uninitialized         Warn about references to variables that were never set.
  --no-warn-unused-cli         Do not warn about -D entries that nothing reads.
  --debug-output               Follow each message with the files that are open.
  --debug-find                 Show where the find commands look; also --debug-find-pkg= and --debug-find-var=.
  --trace, --trace-expand      Print each command, as written or expanded.
  --trace-format=<format>      human or json-v1.
  --trace-source=<file>        Trace only this file.
  --trace-redirect=<file>      Write the trace to a file.
  --profiling-output=<file>    Write the time of each command; needs --profiling-format=google-trace.
  --version, --help

Environment

  CMAKE_LENS_CMAKE   The CMake whose modules and version are used, or "none" for the bundled modules.
                     The default is the build folder's CMake, else the one on PATH.
`;
