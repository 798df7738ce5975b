using System.Globalization;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// The shared folder of a search that is spread out: its checkpoint, the matrix, the holes, and a folder of parts for each round. Every
/// file appears by a rename, and results are deleted only once the checkpoint that holds them is saved.
/// </summary>
internal sealed class JobDirectory(string path)
{
    private const string RoundPrefix = "lindisc-round-";
    private const string ResultSuffix = ".result";

    /// <summary>The stored matrix is plain CSV, so nothing about it is left to detection.</summary>
    private static readonly ReadOptions Plain = new() { Header = false, RowLabels = false, Separator = ',', DecimalMark = '.' };

    public string Root { get; } = FullPath(path);

    public string StateFile => Path.Combine(Root, "lindisc.state");

    public string Holes => Path.Combine(Root, "lindisc-holes");

    /// <summary>The folder of the latest round, if there is one.</summary>
    public string? LastRound => Rounds().MaxBy(RoundNumber);

    private string MatrixFile => Path.Combine(Root, "lindisc.matrix");

    private string LockFile => Path.Combine(Root, "lindisc.lock");

    public static JobDirectory OfPart(string part) => new(Path.Combine(Path.GetDirectoryName(FullPath(part))!, ".."));

    public static string PartFile(string round, string index) => Path.Combine(round, $"part-{index}");

    public static string ResultOf(string part) => part + ResultSuffix;

    /// <summary>The parts of a round whose results have not been merged.</summary>
    public static string[] Parts(string round) => [.. Directory.EnumerateFiles(round, "part-*").Where(file => !Path.HasExtension(file))];

    public string[] Rounds() => Directory.GetDirectories(Root, $"{RoundPrefix}*");

    public Matrix ReadMatrix() => MatrixReader.Read(Input.FromFile(MatrixFile), Plain);

    /// <summary>Refuses a result's name that leads to the part itself, or to one of the files of the whole search.</summary>
    public void RequireFreeForResult(string result, NamedFiles named)
    {
        named.Reserve(result, "the part's result");
        foreach (string own in new[] { MatrixFile, StateFile, SearchFiles.ScratchOf(StateFile) })
        {
            if (SameFile.Test(result, own))
            {
                throw new UsageException($"{result} is the same file as {own}; remove the link");
            }
        }
    }

    /// <summary>
    /// Opens the search for one step of its driver, which gets the search and an action that saves it. No other driver can open it
    /// until this returns.
    /// </summary>
    public T Drive<T>(NamedFiles named, Job job, Func<SplitSearch, Action, T> drive)
    {
        AtomicFile.Explained(Root, () => Directory.CreateDirectory(Holes));
        Reserve(named);
        using FileStream exclusive = Lock();
        foreach (string folder in Rounds().Append(Holes))
        {
            TemporaryFiles.ClearStale(folder);
        }

        using SearchFiles files = new(job.Certificate, StateFile, job.KeepsProof);
        return files.Run(job.Options, withFiles =>
        {
            bool isLattice = (job.Quantity ?? withFiles.Resume?.Quantity) == Quantity.CoveringRadius;
            SplitSearch search = isLattice ? CoveringRadius.Split(job.Matrix, withFiles) : new SplitSearch(job.Matrix, withFiles);
            StoreMatrix(job.Matrix, named);
            return drive(search, () => withFiles.Save!(search.Save()));
        });
    }

    /// <summary>Merges every result that has come, and returns their number. A damaged one is set aside, and its boxes stay open.</summary>
    public int Merge(SplitSearch search, Action save, Action<string> warn)
    {
        if (LastRound is string last && Withdrawal.Hole(last) is Checkpoint hole)
        {
            search.MergeHole(hole);
        }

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
                AtomicFile.Rename(result, result + ".rejected");
            }
        }

        if (merged.Count > 0)
        {
            save();
            foreach (string result in merged)
            {
                File.Delete(result);
                File.Delete(PartOf(result));
            }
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
        string[] withdrawn = [.. Rounds().SelectMany(Parts)];
        foreach (string part in withdrawn)
        {
            File.Delete(part);
        }

        if (parts.Count == 0)
        {
            return [];
        }

        int number = LastRound is string last ? RoundNumber(last) + 1 : 1;
        string round = Directory.CreateDirectory(Path.Combine(Root, $"{RoundPrefix}{number}")).FullName;
        if (search.EarlyShare > 0)
        {
            Withdrawal.Allow(round, leastUnfinished: (int)Math.Ceiling(parts.Count * (1 - search.EarlyShare)));
        }

        string[] files = new string[parts.Count];
        for (int k = 0; k < files.Length; k++)
        {
            byte[] bytes = parts[k];
            files[k] = PartFile(round, $"{k}");
            AtomicFile.Write(files[k], stream => stream.Write(bytes));
        }

        return files;
    }

    private static string PartOf(string result) => result[..^ResultSuffix.Length];

    private static string FullPath(string path)
    {
        if (path.Length == 0)
        {
            throw new UsageException("--job-dir needs a folder's name");
        }

        return Path.GetFullPath(Links.ResolveParents(path));
    }

    private static int RoundNumber(string round) =>
        int.TryParse(Path.GetFileName(round)[RoundPrefix.Length..], CultureInfo.InvariantCulture, out int number) ? number : 0;

    /// <summary>Keeps the user's files apart from all that the search writes or deletes. Others may share the folder itself.</summary>
    private void Reserve(NamedFiles named)
    {
        named.Reserve(StateFile, "the job's checkpoint");
        named.Reserve(SearchFiles.ScratchOf(StateFile), "the job's proof");
        named.Reserve(LockFile, "the job's lock");
        named.RequireNotWritten(MatrixFile, "the job's matrix");
        named.RequireNotWritten(Root, "the job folder");
        foreach (string folder in Rounds().Append(Holes))
        {
            named.ReserveFolder(folder);
        }
    }

    /// <summary>The stored matrix may serve as the command's input, since it is not written again.</summary>
    private void StoreMatrix(Matrix matrix, NamedFiles named)
    {
        using MemoryStream buffer = new();
        MatrixWriter.WriteCsv(buffer, matrix);
        byte[] text = buffer.ToArray();
        if (File.Exists(MatrixFile) && File.ReadAllBytes(MatrixFile).AsSpan().SequenceEqual(text))
        {
            return;
        }

        named.Reserve(MatrixFile, "the job's matrix");
        AtomicFile.Write(MatrixFile, stream => stream.Write(text));
    }

    private FileStream Lock()
    {
        try
        {
            return new FileStream(LockFile, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException)
        {
            throw new UsageException($"{Root} is in use by another lindisc command");
        }
    }
}
