# Builds the manual in doc/ as text, HTML and a help index, and as PDF where
# there is TeX. Run it in the package's directory.

LoadPackage("GAPDoc", false);

# Links to GAP's own manuals are relative to a package in GAP's pkg directory.
arguments := ["doc", "edim", [], "EDIM", "../../.."];
if Filename(DirectoriesSystemPrograms(), "pdflatex") = fail then
  Add(arguments, "nopdf");
  cause := "there is no pdflatex";
else
  cause := "pdflatex failed, as doc/edim.log shows";
fi;

# An older PDF must not pass for this manual.
if IsExistingFile("doc/manual.pdf") then
  RemoveFile("doc/manual.pdf");
fi;
CallFuncList(MakeGAPDocDoc, arguments);
CopyHTMLStyleFiles("doc");

if not IsExistingFile("doc/manual.pdf") then
  Print("The PDF manual is missing: ", cause, ".\n",
        "GAP's help and doc/chap0.html are complete, but ValidatePackageInfo\n",
        "rejects a package without the PDF. doc/install.md names the TeX packages.\n");
fi;
