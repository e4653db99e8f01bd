# Runs the examples of the manual.

LoadPackage("edim", false);
examples := ExtractExamples(DirectoriesPackageLibrary("edim", "doc")[1],
                            "edim.xml", [], "Single");
passed := RunExamples(examples, rec(compareFunction := "uptowhitespace"));
QuitGap(passed and not IsEmpty(examples));
