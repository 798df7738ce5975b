using Lindisc.Formats.Text;

namespace Lindisc.Formats.Printed;

/// <summary>The deep hole w or the rounding x in what lindisc printed, as text or as JSON.</summary>
internal static class OwnReport
{
    // A report has a few lines, and the notes of standard error may stand among them.
    private const int ReportLines = 20;

    public static Matrix? TryRead(Printout printout)
    {
        if (printout.Source.Purpose != Purpose.Vector)
        {
            if (printout.Head.FirstOrDefault(line => IsHole(line) || IsWorstRow(line) || IsJson(line)) is TextLine report)
            {
                throw report.Error("this is a report of lindisc, which holds no matrix");
            }

            return null;
        }

        return IsJson(printout.Head[0]) ? ReadJson(printout) : ReadText(printout);
    }

    private static bool IsJson(TextLine line) => line.StartsWith("{\"status\":");

    private static bool IsHole(TextLine line) =>
        (line.StartsWith("deep hole:") || line.StartsWith("best hole so far")) && line.Contains(" w = (");

    private static bool IsWorstRow(TextLine line) => line.StartsWith("worst row: ");

    private static bool HoldsVector(TextLine line) => IsHole(line) || line.StartsWith("x = (") || line.StartsWith("w = (");

    private static Matrix? ReadText(Printout printout)
    {
        if (!printout.Peek().Take(ReportLines).Any(HoldsVector))
        {
            return null;
        }

        TextLine[] vectors = [.. printout.Body().Where(HoldsVector)];
        if (vectors is [_, TextLine second, ..])
        {
            throw second.Error("a second vector starts here; keep only one");
        }

        TextLine line = vectors[0];
        if (line.Contains(" entries in all)"))
        {
            throw line.Error("the last entries were not printed; run the command again with --output FILE, which writes them all");
        }

        // Without a line of a report, this is a literal like any other, and nothing else may stand beside it.
        if (!IsHole(line) && !printout.Peek().Take(ReportLines).Any(other => IsWorstRow(other) || other.StartsWith("error = ")))
        {
            return null;
        }

        return ReadList(printout, line.Offset(line.Text.LastIndexOf('(')), (byte)')');
    }

    private static Matrix ReadJson(Printout printout)
    {
        ReadOnlySpan<byte> all = printout.Text.Bytes.Span;
        int key = Math.Max(all.IndexOf("\"deepHole\":["u8), all.IndexOf("\"x\":["u8));
        if (key < 0 || printout.Head.Length > 1)
        {
            throw printout.Head[0].Error("expected one report of lindisc, with the key \"deepHole\" or \"x\"");
        }

        return ReadList(printout, key + all[key..].IndexOf((byte)'['), (byte)']');
    }

    private static Matrix ReadList(Printout printout, int start, byte closing)
    {
        int length = printout.Text.Bytes.Span[start..printout.End].IndexOf(closing);
        int end = length < 0 ? printout.End : start + length + 1;
        return new LiteralReader(printout, start, end).Read();
    }
}
