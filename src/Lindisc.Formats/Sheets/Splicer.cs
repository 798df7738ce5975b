using System.Buffers.Text;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Sheets;

/// <summary>Writes a sheet again by copying its text, front to back, and splicing in what is new. All else keeps its bytes.</summary>
internal sealed class Splicer
{
    /// <summary>A separator, a sign and the 19 digits of a long.</summary>
    private const int LongestWholeCell = 21;

    private readonly Sheet sheet;
    private readonly Stream target;
    private readonly byte[] buffer = new byte[TextOutput.BufferSize];

    /// <summary>The offset up to which the sheet's text has been copied or passed over.</summary>
    private int position;

    /// <summary>The bytes that wait in the buffer.</summary>
    private int buffered;

    private Splicer(Sheet sheet, Stream target)
    {
        this.sheet = sheet;
        this.target = target;
    }

    /// <summary>Writes the sheet in its own encoding. The edits must come in the order of the text.</summary>
    public static void Write(Sheet sheet, Stream stream, Action<Splicer> edit)
    {
        ArgumentNullException.ThrowIfNull(stream);
        DecodedText text = sheet.Grid.Text;
        if (sheet.Grid.IsWorkbook)
        {
            sheet.Grid.Source.Note("the output is CSV text and not a workbook, with this sheet's values only");
        }

        stream.Write(text.ByteOrderMark.Span);
        using Stream? encoder =
            text.Encoding is null ? null : Encoding.CreateTranscodingStream(stream, text.Encoding, Encoding.UTF8, leaveOpen: true);
        Splicer splicer = new(sheet, encoder ?? stream);
        edit(splicer);
        splicer.CopyTo(text.Bytes.Length);
        splicer.Flush();
    }

    public void CopyTo(int offset)
    {
        Debug.Assert(offset >= position, "Edits come in the order of the text.");
        Put(sheet.Grid.Text.Bytes.Span[position..offset]);
        position = offset;
    }

    /// <summary>Leaves out a record, with its line end.</summary>
    public void Omit(int record)
    {
        CopyTo(sheet.Grid.Start(record));
        position = sheet.Grid.Start(record + 1);
    }

    public void AddCell(string text, bool quote)
    {
        string escaped = Cell.Escape(text, sheet.Grid.Separator, quote);
        Put([sheet.Grid.Separator]);
        Put(Encoding.UTF8.GetBytes(escaped));
    }

    /// <summary>Formats straight into the buffer, since a frame may get millions of counts.</summary>
    public void AddCell(long value)
    {
        if (buffered + LongestWholeCell > buffer.Length)
        {
            Flush();
        }

        buffer[buffered] = sheet.Grid.Separator;
        buffered++;
        bool fits = Utf8Formatter.TryFormat(value, buffer.AsSpan(buffered), out int length);
        Debug.Assert(fits, "The buffer has room for any long.");
        buffered += length;
    }

    public void AddCell(double value)
    {
        string text = double.IsFinite(value) ? WithSheetsMark(value.ToString(CultureInfo.InvariantCulture)) : "NA";
        Put([sheet.Grid.Separator]);
        PutNumber(text, isQuoted: false);
    }

    /// <summary>
    /// Replaces the number in a cell of the body, inside its quotes and padding, with any thousands separators and percent sign.
    /// </summary>
    /// <param name="row">The row of the body.</param>
    /// <param name="column">The column of the body.</param>
    /// <param name="value">The new number.</param>
    /// <param name="decimals">The least number of decimals to show.</param>
    public void Replace(int row, int column, Rational value, int decimals)
    {
        int record = sheet.Layout.Rows[row];
        int place = sheet.Layout.FirstData + column;
        if (place >= sheet.Grid.CellCount(record))
        {
            throw sheet.Missing(row, column);
        }

        string text = WithSheetsMark(PadDecimals(value.ToDecimalString(), decimals));
        ReadOnlySpan<byte> cell = sheet[row, column];
        if (sheet.Grid.Source.IsTable && cell.ContainsAnyExceptInRange((byte)'0', (byte)'9'))
        {
            ReadOnlySpan<byte> percentSign = cell[Cell.WithoutPercent(cell).Length..];
            text = GroupedNumbers.GroupLike(Encoding.UTF8.GetString(cell), text, (char)sheet.Style.Mark);
            text += Encoding.UTF8.GetString(percentSign);
        }

        CellContent content = sheet.Grid.Locate(record, place);
        CopyTo(content.Start);
        PutNumber(text, content.Quoted);
        position = content.End;
    }

    /// <summary>Replaces a cell's content by a text, inside any quotes and padding that the cell has.</summary>
    public void Replace(CellContent content, string text)
    {
        string escaped = Cell.Escape(text, sheet.Grid.Separator, content.Quoted);
        CopyTo(content.Start);
        Put(Encoding.UTF8.GetBytes(content.Quoted ? escaped[1..^1] : escaped));
        position = content.End;
    }

    private static string PadDecimals(string number, int decimals)
    {
        if (decimals == 0 || number.Contains('/'))
        {
            return number;
        }

        int point = number.IndexOf('.');
        return point < 0 ? $"{number}.{new string('0', decimals)}" : number.PadRight(point + 1 + decimals, '0');
    }

    private string WithSheetsMark(string number) => number.Replace('.', (char)sheet.Style.Mark);

    /// <summary>A decimal comma between commas needs quotes.</summary>
    private void PutNumber(string text, bool isQuoted)
    {
        if (!isQuoted && text.Contains((char)sheet.Grid.Separator))
        {
            text = Cell.InQuotes(text);
        }

        Put(Encoding.UTF8.GetBytes(text));
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        if (buffered + bytes.Length > buffer.Length)
        {
            Flush();
        }

        if (bytes.Length > buffer.Length)
        {
            target.Write(bytes);
            return;
        }

        bytes.CopyTo(buffer.AsSpan(buffered));
        buffered += bytes.Length;
    }

    private void Flush()
    {
        target.Write(buffer, 0, buffered);
        buffered = 0;
    }
}
