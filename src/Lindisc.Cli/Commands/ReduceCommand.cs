using System.CommandLine;
using Lindisc.Cli.Output;
using Lindisc.Cli.Running;
using Lindisc.Formats;

namespace Lindisc.Cli.Commands;

internal sealed class ReduceCommand : Verb
{
    private readonly Argument<string> formulaFile = CommonOptions.InputFile("F.cnf", "A monotone 3-CNF formula in DIMACS");

    public ReduceCommand()
        : base("reduce", "Turn a not-all-equal 3-SAT formula into a matrix and a threshold.",
            "examples/triples.cnf --output triples.csv")
    {
        AddAll(formulaFile, CommonOptions.Output("the matrix (Matrix Market if the name ends in .mtx)"),
            CommonOptions.Values("the matrix"));
    }

    public override int Run(Invocation invocation)
    {
        invocation.PrepareOutput();
        Formula formula = Formula.Read(invocation.Open(invocation.Get(formulaFile)));
        Reduction reduction = Reduction.FromFormula(formula.Variables, formula.Clauses);
        string hint = invocation.HasOutput ? "" : "; give --output FILE to write it";
        Report report = new Report()
            .Add("threshold", reduction.Threshold)
            .AddShape(reduction.Matrix)
            .Line($"the formula is not-all-equal satisfiable exactly when lindisc ≤ {reduction.Threshold}")
            .Line($"its matrix is {reduction.Matrix.RowCount} × {reduction.Matrix.ColumnCount}{hint}");
        if (invocation.WantsValues)
        {
            report.AddRows("matrix", reduction.Matrix, reduction.Matrix.RowCount);
        }

        invocation.Finish(report, invocation.MatrixProduct(reduction.Matrix));
        return ExitCode.Answered;
    }
}
