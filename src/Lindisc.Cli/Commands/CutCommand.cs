using System.CommandLine;
using Lindisc.Cli.Cluster;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

internal sealed class CutCommand : SearchVerb
{
    private readonly Option<bool> proof =
        new("--proof") { Description = "Keep a proof, so that merge can write a certificate. Give it from the first cut on." };

    public CutCommand()
        : base("cut", "Cut what is open in a search into parts, and list their files. None means finished.",
            "examples/hard.csv --job-dir hard.job --parts 8 --local-time 1")
    {
        JobFolder.Required = true;
        Parts.Required = true;
        AddAll(JobFolder, Parts, JobQuantity, proof, LocalTime, CommonOptions.Threads());
    }

    public override int Run(Invocation invocation)
    {
        Matrix matrix = invocation.ReadMatrix(MatrixFile);
        JobDirectory folder = new(invocation.Get(JobFolder)!);
        ComputeOptions options = invocation.Limited(Question(invocation)) with { TimeLimit = invocation.Get(LocalTime) };
        Job job = new(matrix, invocation.Get(JobQuantity), options) { KeepsProof = invocation.Get(proof) };
        string[] parts = folder.Drive(invocation.Files, job, (search, save) =>
        {
            folder.Merge(search, save, invocation.Warn);
            return folder.Cut(search, invocation.Get(Parts)!.Value, save, invocation.Interrupt);
        });
        Report report = new Report().AddList("parts", parts, (json, part) => json.WriteStringValue(part));
        foreach (string part in parts)
        {
            report.Line(part);
        }

        invocation.Finish(report);
        return ExitCode.Answered;
    }
}
