InstallGlobalFunction(ReadIntMat,
  file -> EDIM_Load(EDIM_FileName("file", file)));

InstallGlobalFunction(WriteIntMat, function(file, A)
  file := EDIM_FileName("file", file);
  EDIM_Run("Write", EDIM_Source(A), file);
end);
