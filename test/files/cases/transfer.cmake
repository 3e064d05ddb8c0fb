#--- project: DOWNLOAD and UPLOAD with file URLs
set(url file://${CMAKE_SOURCE_DIR}/a.txt)
set(to ${CMAKE_BINARY_DIR})
file(MD5 ${CMAKE_SOURCE_DIR}/a.txt sum)
string(TOUPPER ${sum} upper)
foreach(call "${url}" "${url};${to}/a/b" "${url};relative" "${url};${to}/a/b;EXPECTED_MD5;${upper}" "${url};${to}/c;EXPECTED_HASH;MD5=${sum};SHOW_PROGRESS"
    "${url};${to}/d;EXPECTED_HASH;SHA1=0" "${url};EXPECTED_MD5;0" "${url}-missing;${to}/e" "${url}-missing;${to}/e;EXPECTED_MD5;0"
    "${url};${to}/f;RANGE_START;2;RANGE_END;4" "${url};${to}/g;RANGE_END;1" "${url};${to}/h;RANGE_START;5" "${url};${to}/i;other"
    "${url};${to}/a" "${url};${to}/a/b/c/d" "${url};${to}/j;EXPECTED_HASH;MD5" "${url};${to}/j;EXPECTED_HASH;CRC=1" "${url};${to}/j;NETRC;SOME"
    "nothing://x;${to}/k" "/no/scheme;${to}/l")
  file(DOWNLOAD ${call} STATUS v)
  show(v)
endforeach()
file(UPLOAD ${CMAKE_SOURCE_DIR}/a.txt file://${to}/up STATUS v SHOW_PROGRESS other)
file(UPLOAD ${CMAKE_SOURCE_DIR}/a.txt file://${to}/no/up STATUS w)
show(v w)
file(UPLOAD missing ${url})
file(UPLOAD missing)
foreach(keyword TIMEOUT INACTIVITY_TIMEOUT LOG STATUS TLS_VERIFY TLS_CAINFO NETRC NETRC_FILE USERPWD HTTPHEADER EXPECTED_MD5 EXPECTED_HASH)
  file(DOWNLOAD ${url} ${to}/x ${keyword})
  file(UPLOAD ${to}/x file://${to}/y ${keyword})
endforeach()
#--- project: TLS_VERSION
file(DOWNLOAD file://${CMAKE_SOURCE_DIR}/a.txt TLS_VERSION 0.9)
file(DOWNLOAD file://${CMAKE_SOURCE_DIR}/a.txt TLS_VERSION)
file(UPLOAD ${CMAKE_SOURCE_DIR}/a.txt file://${CMAKE_BINARY_DIR}/x TLS_VERSION)
