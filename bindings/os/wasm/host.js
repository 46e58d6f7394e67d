// The calls of os.h that reach the page. Emscripten links this file as a library.
mergeInto(LibraryManager.library, {
  os_tell_progress: function (task, done) {
    if (Module["onProgress"]) Module["onProgress"](UTF8ToString(task), done);
  },
});
