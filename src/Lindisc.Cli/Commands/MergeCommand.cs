using Lindisc.Cli.Cluster;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;

namespace Lindisc.Cli.Commands;

internal sealed class MergeCommand : SearchVerb
{
    public MergeCommand()
        : base("merge", "Take in the results of parts, and report as compute does.", "examples/hard.csv --job-dir hard.job")
    {
        JobFolder.Required = true;
        AddAll(JobFolder, JobQuantity, Certificate, CommonOptions.Output("the deep hole"));
    }

    public override int Run(Invocation invocation)
    {
        invocation.PrepareOutput();
        Matrix matrix = invocation.ReadMatrix(MatrixFile);
        JobDirectory folder = new(invocation.Get(JobFolder)!);
        if (!File.Exists(folder.StateFile))
        {
            throw new UsageException($"{folder.Root} holds no search; start one with 'lindisc cut'");
        }

        Job job = new(matrix, invocation.Get(JobQuantity), Question(invocation)) { Certificate = invocation.Get(Certificate) };
        ComputeResult result = folder.Drive(invocation.Files, job, (search, save) =>
        {
            folder.Merge(search, save, invocation.Warn);
            return search.Finish();
        });
        Answer(invocation, matrix, result);
        return ExitCode.Answered;
    }
}
