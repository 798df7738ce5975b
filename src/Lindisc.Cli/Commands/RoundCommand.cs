using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Plots;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class RoundCommand : Verb
{
    private readonly Argument<string> matrixFile = CommonOptions.InputFile("A", "The matrix");
    private readonly Argument<string> vectorFile = CommonOptions.InputFile("W", "The vector, as a row or a column");
    private readonly Option<bool> keepWhole =
        new("--keep-whole") { Description = "Send each entry to its floor or ceiling. Then w may lie outside [0,1]." };
    private readonly Option<RoundMethod?> method =
        CommonOptions.Choice<RoundMethod>("--method", "auto finds the least error; cube and walk are unbiased.");

    public RoundCommand()
        : base("round", "Round w to whole numbers x, with Ax close to Aw.", "examples/fano.csv examples/fano-w.csv")
    {
        AddAll([matrixFile, vectorFile, keepWhole, method, .. CommonOptions.Rounding()]);
        AddAll(CommonOptions.Output("x"), CommonOptions.Plot("the errors"));
    }

    public override int Run(Invocation invocation)
    {
        invocation.PrepareOutput();
        Matrix matrix = invocation.ReadMatrix(matrixFile);
        Input input = invocation.Open(invocation.Get(vectorFile));
        IReadOnlyList<Rational> w = ReadVector(input, invocation.Reading, matrix.ColumnCount);
        if (w.Count != matrix.ColumnCount)
        {
            string remedy = w.Count == matrix.RowCount ? "it has that many rows, so transpose it" : "give one entry for each column";
            throw new UsageException($"{input.Name}: w has {w.Count} entries, but the matrix has {matrix.ColumnCount} columns; {remedy}");
        }

        RoundOptions options = invocation.Rounding(new RoundOptions
        {
            KeepWhole = invocation.Get(keepWhole),
            Method = invocation.Get(method) ?? RoundMethod.Auto,
        });
        RoundResult result;
        try
        {
            result = LinearRounding.Round(matrix, w, options, invocation.Interrupt);
        }
        catch (BadEntryException fault)
        {
            string alternative = options.KeepWhole ? "" : ", or use --keep-whole to round each entry to its floor or ceiling";
            throw new UsageException($"{input.Name}: {fault.Message}; correct it{alternative}", fault);
        }

        invocation.WarnOfClamping(result.Clamped, $"{input.Name}: entry");
        Report report = Report.OfError(result, "error")
            .AddCounts("x", result.X)
            .AddCount("worstRow", result.WorstRow + 1)
            .Add("nearestError", result.NearestError!.Value)
            .AddCount("seed", options.Seed)
            .Line($"worst row: {result.WorstRow + 1}; plain rounding would give {Display.Error(result.NearestError.Value)}")
            .Line($"x = {Display.Vector(result.X)}");
        invocation.Finish(report, stream => Display.WriteColumn(stream, result.X));
        invocation.Plot(() => ErrorsPlot.OfRounding(result));
        return ExitCode.Answered;
    }

    /// <summary>Options on headers and labels apply to both files, and are often meant for A alone. The length of w tells.</summary>
    private static IReadOnlyList<Rational> ReadVector(Input input, ReadOptions asked, int length)
    {
        ReadOptions detected = asked with { Header = null, HeaderRows = null, RowLabels = null, LabelColumns = null };
        bool isMeantForMatrix = detected != asked && !HasLength(asked) && HasLength(detected);
        return MatrixReader.ReadVector(input, isMeantForMatrix ? detected : asked);

        bool HasLength(ReadOptions options)
        {
            try
            {
                return MatrixReader.ReadVector(input, options with { Note = null }).Count == length;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }
}
