# Builds the manual in doc/ as text, HTML, PDF and a help index. Run it in the
# package's directory. It needs GAPDoc only; pdflatex, if there, sets the PDF.

LoadPackage("GAPDoc", false);
for part in ["fonts", "file", "pages", "inline", "book"] do
  Read(Concatenation("doc/pdf/", part, ".g"));
od;

# Links to GAP's own manuals are relative to a package in GAP's pkg directory.
arguments := ["doc", "edim", [], "EDIM", "../../.."];
if Filename(DirectoriesSystemPrograms(), "pdflatex") = fail then
  Add(arguments, "nopdf");
fi;
if IsExistingFile("doc/manual.pdf") then
  RemoveFile("doc/manual.pdf");
fi;
CallFuncList(MakeGAPDocDoc, arguments);
CopyHTMLStyleFiles("doc");

if not IsExistingFile("doc/manual.pdf") then
  FileString("doc/manual.pdf", ManualAsPDF("doc", "edim.xml"));
fi;
