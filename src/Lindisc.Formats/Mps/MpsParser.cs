using System.Diagnostics;
using System.Text;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Mps;

/// <summary>One reading of an MPS file. Whatever is given twice is refused, since solvers differ on which counts.</summary>
internal sealed class MpsParser(Source source, bool isFixed)
{
    /// <summary>A line of COLUMNS, RHS or RANGES has up to two pairs of a row and a number.</summary>
    private const int PairFields = 4;

    private readonly OrderedDictionary<string, MpsRow> rows = [];
    private readonly OrderedDictionary<string, MpsColumn> columns = [];

    /// <summary>For each of RHS, RANGES and BOUNDS, the name of its one set.</summary>
    private readonly Dictionary<string, string> setNames = [];
    private readonly HashSet<string> sections = [];
    private readonly MpsPreamble preamble = new();
    private string section = "";

    /// <summary>The line of OBJNAME whose last field names the objective. That row is declared only later.</summary>
    private MpsLine? objectiveName;
    private bool? maximize;

    /// <summary>Whether the columns now being read stand between the markers INTORG and INTEND, which makes them integer.</summary>
    private bool withinMarkers;
    private int? firstUnreadLine;

    public LinearModel Parse(ReadOnlySpan<byte> text)
    {
        int number = 0;
        int offset = 0;
        while (offset < text.Length)
        {
            string content = Encoding.UTF8.GetString(DecodedText.TakeLine(text, ref offset)).TrimEnd();
            number++;
            bool isComment = content.StartsWith('*');
            if (isComment && section == "")
            {
                preamble.Read(content);
            }
            else if (!isComment && content.Length > 0)
            {
                ReadLine(number, content);
            }
        }

        if (section != "ENDATA")
        {
            throw source.Error(number + 1, 1, "the file ends before ENDATA; it may be cut off");
        }

        return Build();
    }

    private void ReadLine(int number, string content)
    {
        if (section == "ENDATA")
        {
            RequireNoSection(new MpsLine(source, number, content, isFixed: false));
            firstUnreadLine ??= number;
            return;
        }

        bool isData = content[0] is ' ' or '\t';
        bool hasFixedFields = isFixed && isData && section is not ("OBJSENSE" or "OBJNAME");
        if (isData && content.Contains('$'))
        {
            content = MpsLine.WithoutComment(content, hasFixedFields, IsDeclared);
        }

        if (content.Length == 0)
        {
            return;
        }

        // The word below OBJSENSE need not be indented.
        MpsLine line = new(source, number, content, hasFixedFields);
        if (isData || (section == "OBJSENSE" && maximize is null))
        {
            ReadData(line, 0);
        }
        else
        {
            ReadHeader(line);
        }
    }

    private bool IsDeclared(string name) => rows.ContainsKey(name) || columns.ContainsKey(name);

    /// <summary>Remarks and hints may follow ENDATA. But some writers put the quadratic terms there, as a second model.</summary>
    private static void RequireNoSection(MpsLine line)
    {
        bool isSection = line.Keyword(0) switch
        {
            "QUADOBJ" or "QMATRIX" or "QSECTION" or "QCMATRIX" or "CSECTION" or "PWLOBJ" or "GENCONS" or "OBJSENSE" or "OBJNAME" => true,

            // These words may also start a sentence.
            "ROWS" or "COLUMNS" or "RHS" or "RANGES" or "BOUNDS" or "SOS" or "SETS" or "INDICATORS" or "LAZYCONS" => line.Count == 1,
            _ => false,
        };
        if (isSection)
        {
            throw line.Error(0, $"the section {line.Quoted(0)} after ENDATA would change the model, which must be linear and end there");
        }
    }

    private void ReadHeader(MpsLine line)
    {
        section = line.Keyword(0);
        if (section is not ("NAME" or "OBJSENSE" or "OBJNAME" or "ROWS" or "COLUMNS" or "RHS" or "RANGES" or "BOUNDS" or "ENDATA"))
        {
            throw line.Error(0, $"the section {line.Quoted(0)} is not supported; a model is linear, and its data lines are indented");
        }

        if (!sections.Add(section))
        {
            throw line.Error(0, $"this is a second {section} section");
        }

        if (section is "OBJSENSE" or "OBJNAME" && line.Count > 1)
        {
            ReadData(line, 1);
        }
        else if (section != "NAME")
        {
            line.RequireEnd(1);
        }
    }

    private void ReadData(MpsLine line, int first)
    {
        switch (section)
        {
            case "OBJSENSE" when maximize is null:
                line.RequireEnd(first + 1);
                maximize = line.Keyword(first) switch
                {
                    "MAX" or "MAXIMIZE" or "MAXIMISE" => true,
                    "MIN" or "MINIMIZE" or "MINIMISE" => false,
                    _ => throw line.Error(first, $"{line.Quoted(first)} is neither MIN nor MAX"),
                };
                break;
            case "OBJNAME" when objectiveName is null:
                line.RequireEnd(first + 1);
                objectiveName = line;
                break;
            case "ROWS":
                ReadRow(line);
                break;
            case "COLUMNS":
                ReadColumn(line);
                break;
            case "RHS" or "RANGES":
                ReadSidesOrRanges(line);
                break;
            case "BOUNDS":
                ReadBound(line);
                break;
            default:
                throw line.Error(first, $"a section such as ROWS should start here, not {line.Quoted(first)}");
        }
    }

    private void ReadRow(MpsLine line)
    {
        line.RequireEnd(2);
        if (line.Keyword(0) is not ("N" or "L" or "G" or "E"))
        {
            throw line.Error(0, $"{line.Quoted(0)} is not one of the row types N, L, G and E");
        }

        if (!rows.TryAdd(line[1], new MpsRow(line.Keyword(0)[0])))
        {
            throw line.Error(1, $"the row {line.Quoted(1)} is declared twice");
        }
    }

    private void ReadColumn(MpsLine line)
    {
        if (line.Keyword(1) == "'MARKER'")
        {
            ReadMarker(line);
            return;
        }

        // In fixed MPS, a line without a name goes on with the column above.
        bool goesOn = isFixed && line.SkipsName && columns.Count > 0;
        int first = goesOn ? 0 : 1;
        string name = goesOn ? columns.GetAt(columns.Count - 1).Key : line[0];
        line.RequireEnd(first + PairFields);

        // Whether it is new or not, the column must be the last, with no marker since its other lines.
        columns.TryAdd(name, new MpsColumn { IsInteger = withinMarkers }, out int j);
        if (j != columns.Count - 1 || columns.GetAt(j).Value.IsInteger != withinMarkers)
        {
            throw line.Error(0, $"the column {NumberParser.Quote(name)} came before; its lines must stand together");
        }

        for (int field = first; field < line.Count; field += 2)
        {
            List<(int Variable, Rational Coefficient)> terms = RowAt(line, field).Terms;
            if (terms.Count > 0 && terms[^1].Variable == j)
            {
                throw line.Error(field, $"the column {NumberParser.Quote(name)} has two entries in the row {line.Quoted(field)}");
            }

            terms.Add((j, line.Number(field + 1)));
        }
    }

    private void ReadMarker(MpsLine line)
    {
        line.RequireEnd(3);
        string expected = withinMarkers ? "'INTEND'" : "'INTORG'";
        if (line.Keyword(2) != expected)
        {
            throw line.Error(2, $"only the marker {expected} can come here");
        }

        withinMarkers = !withinMarkers;
    }

    private void ReadSidesOrRanges(MpsLine line)
    {
        line.RequireEnd(1 + PairFields);

        // The set's name may be left out, and then the fields pair up.
        bool namesSet = line.Count > 1 && line.Count % 2 == 1;
        if (namesSet)
        {
            RequireOneSet(line, 0);
        }

        bool isSide = section == "RHS";
        for (int field = namesSet ? 1 : 0; field < line.Count; field += 2)
        {
            MpsRow row = RowAt(line, field);
            bool isGiven = isSide ? row.HasSide : row.Range is not null;
            if (isGiven)
            {
                throw line.Error(field, $"the row {line.Quoted(field)} comes twice in {section}");
            }

            if (isSide)
            {
                row.SetSide(line.Limit(field + 1, row.OpenSide));
            }
            else
            {
                row.Range = line.Number(field + 1);
            }
        }
    }

    /// <summary>Reads a line of a type, perhaps a set, a column and perhaps a value.</summary>
    private void ReadBound(MpsLine line)
    {
        if (BoundType.Named(line.Keyword(0)) is not BoundType type)
        {
            throw line.Error(0, $"the bound type {line.Quoted(0)} is not supported; use LO, UP, FX, FR, MI, PL, BV, LI or UI");
        }

        line.RequireEnd(4);
        int nameField = 1;
        if (BoundNamesSet(line, type))
        {
            RequireOneSet(line, 1);
            nameField = 2;
        }

        if (!columns.TryGetValue(line[nameField], out MpsColumn? column))
        {
            throw line.Error(nameField, $"the column {line.Quoted(nameField)} is not in COLUMNS");
        }

        // Some writers give a value to the types that take none. It is checked, and not used.
        Rational? value = null;
        if (type.TakesValue || line.Count > nameField + 1)
        {
            value = line.Limit(nameField + 1, type.OpenSide);
        }

        if (column.HasBound(type))
        {
            throw line.Error(0, $"the column {line.Quoted(nameField)} already has this bound");
        }

        column.SetBound(type, value);
    }

    /// <summary>Of three fields, the last two are a set and a column, or a column and a value. The declared names tell which.</summary>
    private bool BoundNamesSet(MpsLine line, BoundType type)
    {
        if (line.Count != 3)
        {
            return line.Count == 4;
        }

        bool secondIsColumn = columns.ContainsKey(line[1]);
        bool thirdIsColumn = columns.ContainsKey(line[2]);
        if (secondIsColumn != thirdIsColumn)
        {
            return thirdIsColumn;
        }

        return !type.TakesValue;
    }

    private void RequireOneSet(MpsLine line, int field)
    {
        setNames.TryAdd(section, line[field]);
        if (setNames[section] != line[field])
        {
            throw line.Error(field, $"{line.Quoted(field)} is a second set in {section}; keep only one");
        }
    }

    private MpsRow RowAt(MpsLine line, int field) =>
        rows.GetValueOrDefault(line[field]) ?? throw line.Error(field, $"the row {line.Quoted(field)} is not in ROWS");

    private LinearModel Build()
    {
        MpsRow objective = ChooseObjective();
        NoteAssumptions(objective);
        Dictionary<int, Rational> costs = objective.Terms.ToDictionary();
        return new LinearModel(
            columns.Select((column, j) => column.Value.ToVariable(column.Key, costs.GetValueOrDefault(j))),
            rows.Where(row => !row.Value.IsFree).Select(row => row.Value.ToConstraint(row.Key)))
        {
            Maximize = ChooseSense(objective),
            Constant = ChooseConstant(objective),
        };
    }

    /// <summary>The row that OBJNAME names, or else the first free row, or else an empty one.</summary>
    private MpsRow ChooseObjective()
    {
        if (objectiveName is null)
        {
            return rows.Values.FirstOrDefault(row => row.IsFree) ?? new MpsRow('N');
        }

        int field = objectiveName.Count - 1;
        MpsRow named = RowAt(objectiveName, field);
        if (!named.IsFree)
        {
            throw objectiveName.Error(field, "the objective must be a row of type N");
        }

        return named;
    }

    private void NoteAssumptions(MpsRow objective)
    {
        Note(rows.Where(row => row.Value.IsFree && row.Value != objective).Select(row => row.Key), "a further N row limits nothing");
        Note(
            columns.Where(column => column.Value.IsOpenBelow).Select(column => column.Key),
            "a variable with only a negative upper bound has no lower bound");
        Note(
            columns.Where(column => column.Value.IsIntegerWithoutBounds).Select(column => column.Key),
            "an integer variable with no bounds is read as 0 or more, though some solvers take it as 0 or 1");
        if (firstUnreadLine is int unread)
        {
            source.Note($"the text after ENDATA, from line {unread} on, is not read");
        }
    }

    private bool ChooseSense(MpsRow objective)
    {
        if (maximize is bool stated)
        {
            if (preamble.Maximize == !stated)
            {
                source.Note($"OBJSENSE says to {(stated ? "maximise" : "minimise")}, and overrides the comment *SENSE");
            }

            return stated;
        }

        if (preamble.IsFromGlpk && preamble.Maximize is null && objective.Terms.Exists(term => term.Coefficient.Sign != 0))
        {
            source.Note("GLPK's MPS does not record the sense, so this is minimised; to maximise, add the line OBJSENSE MAX above ROWS");
        }

        return preamble.Maximize ?? false;
    }

    private Rational ChooseConstant(MpsRow objective)
    {
        Debug.Assert(objective.Side is not null, "A free row has no open side, so its right-hand side is finite.");
        Rational side = objective.Side.Value;
        if (!preamble.IsFromGlpk || side.Sign == 0)
        {
            return -side;
        }

        source.Note($"the objective's constant is {side.ToDecimalString()}, as GLPK means it; most solvers read it with the other sign");
        return side;
    }

    private void Note(IEnumerable<string> names, string message)
    {
        if (names.ToList() is [string first, .. var rest])
        {
            string others = rest.Count > 0 ? $" and {rest.Count} more" : "";
            source.Note($"{message}: {NumberParser.Quote(first)}{others}");
        }
    }
}
