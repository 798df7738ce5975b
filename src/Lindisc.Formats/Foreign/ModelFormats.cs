using System.Text;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Foreign;

/// <summary>Tells the language of a model, a formula or a graph, so that a reader that expected something else can name it.</summary>
internal static class ModelFormats
{
    // Each language shows itself at the start, after comments that are seldom longer than this.
    private const int HeadBytes = 1 << 16;

    // NAME, OBJSENSE and OBJNAME may stand above ROWS, the last two with a line for their value.
    private const int MpsOpeningLines = 8;

    // An objective may run over many lines. Past these, the closing "End" tells the format.
    private const int LpOpeningLines = 20;

    // glpsol drops the sense, so advice to convert with it must say how to put that back.
    private const string KeepSense = "MODEL --check --wfreemps model.mps', and if it maximises, add the line OBJSENSE MAX above ROWS";

    private static readonly string[] Senses = ["min", "max", "minimize", "maximize", "minimise", "maximise", "minimum", "maximum"];
    private static readonly string[] ConstraintHeadings = ["subject to", "such that", "st", "s.t.", "st."];

    private enum LpDialect
    {
        None,
        Cplex,
        LpSolve,
    }

    /// <summary>Refuses a text that is given as a matrix or a vector, but is a model. Its numbers could pass for entries.</summary>
    public static void RefuseAsMatrix(Source source, DecodedText text)
    {
        string wanted = source.Purpose == Purpose.Vector ? "a vector" : "a matrix";
        if (FindLpDialect(text) != LpDialect.None)
        {
            throw source.Error($"this is a model in LP format, not {wanted}; round-lp reads models that are saved as MPS");
        }

        if (IsMps(text))
        {
            throw source.Error($"this is a model in MPS format, not {wanted}; round-lp reads models");
        }

        Statement? problem = Statements(text).FirstOrDefault(line => line.Words[0] != "c");
        if (problem?.Words is ["p", "cnf" or "wcnf" or "edge" or "edges" or "col" or "sp" or "min" or "max" or "asn", _, ..])
        {
            string remedy = problem.Words[1] == "cnf" ? "; reduce makes a matrix from a formula" : "";
            throw source.Error(text.LineAt(problem.Offset), null, $"this is a DIMACS file, not {wanted}{remedy}");
        }
    }

    /// <summary>Refuses a text that could not be read as MPS, if it is a model in another language.</summary>
    public static void RefuseAsMps(Source source, DecodedText text)
    {
        Statement[] lines = [.. Statements(text)];
        if (lines.Any(line => line.Text is "rows" or "columns" or "objsense"))
        {
            return;
        }

        if (lines.Any(line => line.Text.EndsWith(';')) && lines.Any(line => line.Words[0] is "var" or "param" or "set"))
        {
            throw source.Error($"this is a MathProg or AMPL model, and only MPS is read; convert it with 'glpsol --math {KeepSense}");
        }

        switch (FindLpDialect(text))
        {
            case LpDialect.LpSolve:
                throw source.Error("this is lp_solve's LP format, and only MPS is read; have lp_solve write the model as MPS");
            case LpDialect.Cplex:
                throw source.Error(
                    $"this is CPLEX LP format, and only MPS is read; write the model as MPS, or convert it with 'glpsol --lp {KeepSense}");
        }
    }

    /// <summary>Both dialects open with the sense. lp_solve then writes "max: 3 x;", and CPLEX has sections.</summary>
    private static LpDialect FindLpDialect(DecodedText text)
    {
        string[] sense = Statements(text).FirstOrDefault()?.Words[0].Split(':') ?? [""];
        if (!Senses.Contains(sense[0]))
        {
            return LpDialect.None;
        }

        ReadOnlySpan<byte> whole = text.Bytes.Span.TrimEnd(" \t\r\n"u8);
        ReadOnlySpan<byte> lastLine = whole[(whole.LastIndexOfAny((byte)'\n', (byte)'\r') + 1)..].TrimStart(" \t"u8);
        if (Ascii.EqualsIgnoreCase(lastLine, "end") || Statements(text).Take(LpOpeningLines).Any(IsConstraintHeading))
        {
            return LpDialect.Cplex;
        }

        return sense.Length > 1 && lastLine.EndsWith((byte)';') ? LpDialect.LpSolve : LpDialect.None;

        static bool IsConstraintHeading(Statement line) => ConstraintHeadings.Contains(line.Text);
    }

    private static bool IsMps(DecodedText text)
    {
        Statement? firstRow = Statements(text).Take(MpsOpeningLines).SkipWhile(line => line.Text != "rows").ElementAtOrDefault(1);
        return firstRow?.Words is ["n" or "l" or "g" or "e", _, ..];
    }

    /// <summary>The first lines, without blank ones and the comments of any of these languages.</summary>
    private static IEnumerable<Statement> Statements(DecodedText text)
    {
        ReadOnlyMemory<byte> head = text.Bytes[..Math.Min(text.Bytes.Length, HeadBytes)];
        bool isInBlockComment = false;
        int offset = 0;
        while (offset < head.Length)
        {
            int start = offset;
            string line = Names.Excerpt(DecodedText.TakeLine(head.Span, ref offset)).Trim();
            if (isInBlockComment || line.StartsWith("/*", StringComparison.Ordinal))
            {
                string[] sides = line.Split("*/", 2, StringSplitOptions.TrimEntries);
                isInBlockComment = sides.Length == 1;
                line = isInBlockComment ? "" : sides[1];
            }

            if (line is [not ('\\' or '*' or '#' or '%'), ..])
            {
                yield return new Statement(start, line.ToLowerInvariant());
            }
        }
    }

    /// <summary>Where a line starts, and its beginning in lower case.</summary>
    private sealed record Statement(int Offset, string Text)
    {
        public string[] Words => field ??= Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }
}
