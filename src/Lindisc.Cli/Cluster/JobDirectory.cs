using System.Globalization;
using Lindisc.Cli.Output;
using Lindisc.Formats;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// The shared folder of a search that is spread out: its checkpoint, the matrix, the holes, and a folder of parts for each round. Every
/// file appears by a rename, and results are deleted only once the checkpoint that holds them is saved.
/// </summary>
internal sealed class JobDirectory(string path)
{
    private const string RoundPrefix = "lindisc-round-", ResultSuffix = ".result";
    private static readonly ReadOptions Plain = new() { Header = false, RowLabels = false, Separator = ',', DecimalMark = '.' };

    public string Root { get; } = Path.GetFullPath(path.Length > 0 ? path : throw new UsageException("--job-dir needs a folder's name"));

    public string StateFile => Path.Combine(Root, "lindisc.state");

    public string Holes => Path.Combine(Root, "lindisc-holes");

    /// <summary>The folder of the latest round, if there is one.</summary>
    public string? LastRound => Rounds().MaxBy(Number);

    private string MatrixFile => Path.Combine(Root, "lindisc.matrix");

    public static JobDirectory OfPart(string part) => new(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(part))!, ".."));

    public static string PartFile(string round, string index) => Path.Combine(round, $"part-{index}");

    public static string ResultOf(string part) => part + ResultSuffix;

    /// <summary>The parts of a round whose results have not been merged.</summary>
    public static string[] Parts(string round) => [.. Directory.EnumerateFiles(round, "part-*").Where(file => !Path.HasExtension(file))];

    public Matrix ReadMatrix() => MatrixReader.Read(Input.FromFile(MatrixFile), Plain);

    /// <summary>Opens the search for one step of its driver. No other driver can, until this returns.</summary>
    public T Drive<T>(Matrix matrix, ComputeOptions options, string? certificate, bool keepProof, Func<SplitSearch, Action, T> drive)
    {
        AtomicFile.Explained(Root, () => Directory.CreateDirectory(Holes));
        using FileStream exclusive = Lock();
        using SearchFiles files = new(certificate, StateFile, keepProof);
        return files.Run(options, withFiles =>
        {
            SplitSearch search = new(matrix, withFiles);
            AtomicFile.Write(MatrixFile, stream => MatrixWriter.WriteCsv(stream, matrix));
            return drive(search, () => withFiles.Save!(search.Save()));
        });
    }

    /// <summary>Merges every result that has come, and returns their number. A damaged one is set aside, and its boxes stay open.</summary>
    public int Merge(SplitSearch search, Action save, Action<string> warn)
    {
        List<string> merged = [];
        foreach (string result in Rounds().SelectMany(round => Directory.GetFiles(round, $"part-*{ResultSuffix}")))
        {
            try
            {
                using FileStream file = File.OpenRead(result);
                search.Merge(file);
                merged.Add(result);
            }
            catch (InvalidDataException fault)
            {
                warn($"{result}: {fault.Message}; its boxes will be searched again");
                File.Move(result, result + ".rejected", overwrite: true);
            }
        }

        if (merged.Count > 0)
        {
            save();
            Array.ForEach([.. merged, .. merged.Select(result => result[..^ResultSuffix.Length])], File.Delete);
        }

        return merged.Count;
    }

    /// <summary>
    /// Cuts all that is open into the parts of a new round, and returns their files. Parts of earlier rounds are withdrawn.
    /// </summary>
    public string[] Cut(SplitSearch search, int count, Action save, CancellationToken interrupt)
    {
        IReadOnlyList<byte[]> parts = search.Cut(count, interrupt);
        save();
        Array.ForEach([.. Rounds().SelectMany(Parts)], File.Delete);
        string round = Path.Combine(Root, $"{RoundPrefix}{(LastRound is string last ? Number(last) + 1 : 1)}");
        return [.. parts.Select((bytes, k) =>
        {
            string file = PartFile(Directory.CreateDirectory(round).FullName, $"{k}");
            AtomicFile.Write(file, stream => stream.Write(bytes));
            return file;
        })];
    }

    private static int Number(string round) =>
        int.TryParse(Path.GetFileName(round)[RoundPrefix.Length..], CultureInfo.InvariantCulture, out int number) ? number : 0;

    private string[] Rounds() => Directory.GetDirectories(Root, $"{RoundPrefix}*");

    private FileStream Lock()
    {
        try
        {
            return new FileStream(Path.Combine(Root, "lindisc.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            throw new UsageException($"{Root} is in use by another lindisc command");
        }
    }
}
