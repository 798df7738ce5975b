using System.Text;
using System.Text.Json;
using Lindisc.Formats;

namespace Lindisc.Cli.Output;

/// <summary>Messages for programs: one JSON object on each line. docs/commands.md has the keys.</summary>
internal sealed class EventMessages : Messages
{
    private readonly TextWriter errors;
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim ended = new();

    /// <summary>A thread of its own, since the pool may be busy with the work.</summary>
    private readonly Thread heart;

    public EventMessages(TextWriter errors)
    {
        this.errors = errors;
        heart = new Thread(Beat) { IsBackground = true };
        heart.Start();
    }

    public override bool ShowsProgress => true;

    public override void Dispose()
    {
        ended.Set();
        heart.Join();
        ended.Dispose();
        base.Dispose();
    }

    public override void Note(string message) => Write("note", json => json.WriteString("message", message));

    public override void Error(string message, Exception fault) => Write("error", json =>
    {
        json.WriteString("message", message);
        switch (fault as InputException ?? fault.InnerException ?? fault)
        {
            case InputException input:
                // A command may have added a remedy of its own to the reader's message.
                string remedy = message.StartsWith(input.Message, StringComparison.Ordinal) ? message[input.Message.Length..] : "";
                json.WriteString("input", input.File);
                json.WriteString("cause", input.Cause + remedy);
                WriteIfKnown(json, "line", input.Line);
                WriteIfKnown(json, "row", input.DataRow + 1);
                WriteIfKnown(json, "column", input.DataColumn + 1);
                break;
            case BadEntryException entry:
                json.WriteNumber("row", entry.Index + 1);
                break;
        }
    });

    protected override void Show(SearchProgress progress) => Write("progress", json =>
    {
        json.WriteString("lower", progress.Lower.ToString());
        json.WriteString("upper", progress.Upper.ToString());
        if (progress.Done is double done && double.IsFinite(done))
        {
            json.WriteNumber("done", Math.Clamp(done, 0, 1));
        }

        json.WriteNumber("seconds", Math.Round(progress.Elapsed.TotalSeconds, 4));
    });

    private static void WriteIfKnown(Utf8JsonWriter json, string key, int? value)
    {
        if (value is int known)
        {
            json.WriteNumber(key, known);
        }
    }

    /// <summary>R heeds an interrupt only between the lines that it reads, so there is always a next one soon.</summary>
    private void Beat()
    {
        while (!ended.Wait(Interval))
        {
            Write("alive", _ => { });
        }
    }

    private void Write(string kind, Action<Utf8JsonWriter> members)
    {
        using MemoryStream line = new();
        using (Utf8JsonWriter json = new(line))
        {
            json.WriteStartObject();
            json.WriteString("event", kind);
            members(json);
            json.WriteEndObject();
        }

        lock (gate)
        {
            errors.Write($"{Encoding.UTF8.GetString(line.ToArray())}\n");
        }
    }
}
