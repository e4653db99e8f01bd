# This file makes sparse matrices, and puts any matrix in the form that the engine takes.

# Each option that is not true or false has a check here, which returns its value.
BindGlobal("EDIM_OptionChecks", rec());

# Returns the optional last argument, which is all the <rest>, as a record. It may have
# the fields of <defaults>, and gets those that it lacks.
BindGlobal("EDIM_Options", function(rest, defaults)
  local options, name;
  options := ShallowCopy(defaults);
  if IsEmpty(rest) then
    return options;
  elif Length(rest) > 1 or not IsRecord(rest[1]) then
    EDIM_Refuse("options", "be one record");
  fi;
  for name in RecNames(rest[1]) do
    options.(name) := rest[1].(name);
    if not IsBound(defaults.(name)) then
      EDIM_Refuse("options", "have no field but ",
                  JoinStringsWithSeparator(Set(RecNames(defaults)), ", "));
    elif IsBound(EDIM_OptionChecks.(name)) then
      options.(name) := EDIM_OptionChecks.(name)(options.(name));
    elif not options.(name) in [true, false] then
      EDIM_Refuse(name, "be true or false");
    fi;
  od;
  return options;
end);

# A sparse matrix holds its numbers of rows and of columns and three lists: the
# rows, columns and values of its entries. Being plain data, it outlives a saved
# workspace. Those that users see are sorted and hold no zero. In place of the
# lists a cokernel's projection may have a record of factors, as described in
# src/sparse/recurrence.rs.
BindGlobal("EDIM_SparseType", NewType(NewFamily("SparseIntMatFamily"),
  IsSparseIntMat and IsPositionalObjectRep));

BindGlobal("EDIM_NewSparse", {rows, cols, entries} ->
  Objectify(EDIM_SparseType, [rows, cols, entries]));

# The engine gives a sparse matrix as a record, and a dense one as its rows.
BindGlobal("EDIM_Stored", function(result)
  if IsRecord(result) then
    return EDIM_NewSparse(result.rows, result.cols, result.entries);
  fi;
  return result;
end);

# Turns a file or an unsorted sparse matrix into the matrix that users see.
BindGlobal("EDIM_Load", source -> EDIM_Stored(EDIM_Run("Load", source)));

# Writes out the entries of a factored matrix, once.
BindGlobal("EDIM_Unfactored", function(A)
  if IsRecord(A![3]) then
    A![3] := EDIM_Run("Substitute", A![3].start, A![3].steps,
                      [A![3].pivots]).entries;
  fi;
  return A;
end);

# The answer is also false if the engine has no memory for the check.
BindGlobal("EDIM_IsIntegral", rows -> EDIM_RunOrDecline("Check", rows) <> false);

BindGlobal("EDIM_Transposed", {rows, count} ->
  List([1 .. count], j -> rows{[1 .. Length(rows)]}[j]));

# The category belongs to a package that need not be loaded.
BindGlobal("EDIM_IsInNamedCategory", {category, A} ->
  IsBoundGlobal(category) and ValueGlobal(category)(A));

# Other packages keep a sparse matrix as the columns and values of each row.
BindGlobal("EDIM_SparseByRows", function(name, rows, cols, columns, values)
  local entries, i;
  entries := [Concatenation(List([1 .. Length(columns)],
                i -> ListWithIdenticalEntries(Length(columns[i]), i))),
              Concatenation(columns), Concatenation(values)];
  entries := List(entries, EDIM_AsPlainList);
  if not EDIM_IsIntegral(entries) then
    i := EDIM_PositionUnfit(entries[3], IsInt);
    if Length(entries[2]) <> Length(entries[3])
        or EDIM_PositionUnfit(entries[2], IsInt) <> fail then
      EDIM_Refuse(name, "have a column for each of its values");
    elif i <> fail then
      EDIM_Refuse(name, "have an integer in row ", entries[1][i], ", column ",
                  entries[2][i]);
    fi;
  fi;
  return EDIM_NewSparse(rows, cols, entries);
end);

# HAP may leave out a row, and adds up the values that a row has for one column.
BindGlobal("EDIM_SparseFromHap", function(name, A)
  local columns, values, pairs, all, i;
  columns := List([1 .. A!.rows], i -> []);
  values := ShallowCopy(columns);
  for i in Filtered([1 .. A!.rows], i -> IsBound(A!.mat[i])) do
    pairs := A!.mat[i];
    all := [1 .. Length(pairs)];
    columns[i] := pairs{all}[1];
    values[i] := pairs{all}[2];
    if Length(Set(columns[i])) < Length(pairs) then
      values[i] := List(Set(columns[i]),
                        j -> Sum(values[i]{Positions(columns[i], j)}));
      columns[i] := Set(columns[i]);
    fi;
  od;
  return EDIM_SparseByRows(name, A!.rows, A!.cols, columns, values);
end);

# Returns our sparse matrix for one of ours, of HAP or of Gauss, and otherwise fail.
BindGlobal("EDIM_AsSparse", function(name, A)
  if IsSparseIntMat(A) then
    return EDIM_Unfactored(A);
  elif EDIM_IsInNamedCategory("IsHapSparseMat", A) then
    if IsBound(A!.characteristic) and A!.characteristic <> 0 then
      EDIM_Refuse(name, "be a matrix over the integers");
    fi;
    return EDIM_SparseFromHap(name, A);
  elif EDIM_IsInNamedCategory("IsSparseMatrix", A) and IsBound(A!.indices) then
    if not IsBound(A!.entries) then
      EDIM_Refuse(name, "be a matrix over the integers");
    fi;
    return EDIM_SparseByRows(name, A!.nrows, A!.ncols, A!.indices, A!.entries);
  fi;
  return fail;
end);

# Returns any matrix as a plain list of equally long plain lists, with its entries
# not yet checked. Only kernel filters are asked of plain lists: any other would
# make GAP look at every entry to find the type.
BindGlobal("EDIM_Rows", function(name, A)
  local sparse, cols, i;
  if EDIM_IsPlainRows(A) then
    return A;
  elif not IsPlistRep(A) then
    sparse := EDIM_AsSparse(name, A);
    if sparse <> fail then
      return EDIM_Run("Unpack", sparse);
    elif IsMatrixObj(A) then
      A := Unpack(A);
    elif IsStringRep(A) or not IsList(A) or not IsInt(Length(A)) then
      EDIM_Refuse(name, "be a matrix");
    fi;
    A := PlainListCopy(A);
  fi;
  if EDIM_PositionUnfit(A, IsPlistRep) <> fail then
    i := EDIM_PositionUnfit(A, row -> EDIM_AsPlainList(row) <> fail);
    if i <> fail then
      EDIM_Refuse(name, "be a matrix, but row ", i, " is not a list");
    fi;
    A := List(A, EDIM_AsPlainList);
  fi;
  cols := EDIM_NrCols(A);
  for i in [2 .. Length(A)] do
    if Length(A[i]) <> cols then
      EDIM_Refuse(name, "have rows of one length, but row 1 has ", cols,
                  " entries and row ", i, " has ", Length(A[i]));
    fi;
  od;
  return A;
end);

BindGlobal("EDIM_SquareRows", function(name, A)
  A := EDIM_Rows(name, A);
  if Length(A) <> EDIM_NrCols(A) then
    EDIM_Refuse(name, "be square, not ", Length(A), " x ", EDIM_NrCols(A));
  fi;
  return A;
end);

BindGlobal("EDIM_IntegerRows", function(name, A)
  A := EDIM_Rows(name, A);
  if not EDIM_IsIntegral(A) then
    EDIM_RequireEntries(name, A, IsInt, "an integer");
  fi;
  return A;
end);

# A source is a matrix in any form that the engine takes: plain rows, a sparse
# matrix, which stays sparse, or the name of a file, which stays out of GAP's memory.
BindGlobal("EDIM_NamedSource", function(name, A)
  local sparse;
  if EDIM_IsPlainRows(A) then
    return A;
  elif IsStringRep(A) or (IsString(A) and Length(A) > 0) then
    return EDIM_FileName(name, A);
  elif not IsPlistRep(A) then
    sparse := EDIM_AsSparse(name, A);
    if sparse <> fail then
      return sparse;
    fi;
  fi;
  return EDIM_Rows(name, A);
end);

# This is EDIM_NamedSource for <A>, with no further call in the common case.
BindGlobal("EDIM_Source", function(A)
  if EDIM_IsPlainRows(A) then
    return A;
  fi;
  return EDIM_NamedSource("A", A);
end);

# This is EDIM_Run for the matrices <A> and <B>, whose entries the engine checks.
BindGlobal("EDIM_RunOnTwo", function(operation, A, B)
  local result;
  A := EDIM_Source(A);
  B := EDIM_NamedSource("B", B);
  result := EDIM_RunIfIntegral(operation, A, B);
  if IsIdenticalObj(result, false) then
    if IsPlistRep(B) then
      EDIM_RequireEntries("B", B, IsInt, "an integer");
    fi;
    EDIM_RefuseEntries(operation, A);
  fi;
  return result;
end);

BindGlobal("EDIM_NonzeroPositions", function(row)
  local positions, j;
  positions := [];
  j := PositionNot(row, 0, 0);
  while j <= Length(row) do
    Add(positions, j);
    j := PositionNot(row, 0, j);
  od;
  return positions;
end);

BindGlobal("EDIM_SparseFromMatrix", function(A)
  local sparse, columns;
  if not IsPlistRep(A) then
    sparse := EDIM_AsSparse("A", A);
    if sparse <> fail then
      return sparse;
    fi;
  fi;
  A := EDIM_IntegerRows("A", A);
  columns := List(A, EDIM_NonzeroPositions);
  return EDIM_SparseByRows("A", Length(A), EDIM_NrCols(A), columns,
                           ListN(A, columns, {row, at} -> row{at}));
end);

BindGlobal("EDIM_SparseFromTriples", function(rows, cols, entries)
  rows := EDIM_CheckedCount("rows", rows);
  cols := EDIM_CheckedCount("cols", cols);
  entries := EDIM_IntegerRows("entries", entries);
  if Length(entries) > 0 and EDIM_NrCols(entries) <> 3 then
    EDIM_Refuse("entries", "be a list of triples [row, column, value]");
  fi;
  return EDIM_NewSparse(rows, cols, EDIM_Transposed(entries, 3));
end);

# An empty list of rows does not tell its number of columns.
BindGlobal("EDIM_SparseOfWidth", {rows, cols} ->
  EDIM_NewSparse(Length(rows), cols, EDIM_SparseFromMatrix(rows)![3]));

# This is EDIM_Load for entries whose positions may repeat.
BindGlobal("EDIM_Summed", A -> EDIM_Stored(EDIM_Run("Sum", A![3], A![1], A![2])));

InstallGlobalFunction(SparseIntMat, function(arguments...)
  local options, A;
  if Length(arguments) = 1 then
    return EDIM_Load(EDIM_SparseFromMatrix(arguments[1]));
  elif Length(arguments) in [3, 4] then
    options := EDIM_Options(arguments{[4 .. Length(arguments)]},
                            rec(sumRepeats := false));
    A := CallFuncList(EDIM_SparseFromTriples, arguments{[1 .. 3]});
    if options.sumRepeats then
      return EDIM_Summed(A);
    fi;
    return EDIM_Load(A);
  fi;
  ErrorNoReturn("usage: SparseIntMat(<A>) or ",
                "SparseIntMat(<rows>, <cols>, <entries>)");
end);
