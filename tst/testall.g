# Runs the GAP tests. Those in tst/compiled need the kernel module. Those in
# tst/callers need other packages, and tst/callers.g runs them.
LoadPackage("edim");
CallFuncList(function()
  local FilesIn, files;
  FilesIn := function(name)
    local folder;
    folder := DirectoriesPackageLibrary("edim", name)[1];
    return List(Filtered(DirectoryContents(folder), f -> EndsWith(f, ".tst")),
                file -> Filename(folder, file));
  end;
  files := FilesIn("tst");
  if EDIM_IsCompiled then
    Append(files, FilesIn("tst/compiled"));
  fi;
  TestDirectory(files, rec(exitGAP := true,
    testOptions := rec(width := 200, compareFunction := "uptowhitespace")));
end, []);
