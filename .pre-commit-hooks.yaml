# Hooks for pre-commit. They need the cmake-lens command on PATH: see docs/continuous-integration.md.
- id: cmake-lens-check
  name: cmake-lens check
  entry: cmake-lens check
  language: system
  files: (^|/)(CMakeLists\.txt|CMakePresets\.json|\.cmake-lens\.json)$|\.cmake$
  # An edit in one file can break another, so the whole project is checked.
  pass_filenames: false
- id: cmake-lens-format
  name: cmake-lens format
  entry: cmake-lens format
  language: system
  files: (^|/)CMakeLists\.txt$|\.cmake$
