using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Lindisc.Tests.Architecture;

/// <summary>One file's mention of a type or an extension method that another file declares. Paths start in the project's folder.</summary>
internal sealed record Use(string File, string Name, string DeclaringFile);

/// <summary>
/// The source of one project, as the compiler sees it. Tools that read the built assembly cannot serve here: public types share one
/// namespace whatever their folder, and a constant leaves no trace of where it came from.
/// </summary>
internal sealed class SourceProject
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Numerics;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using Lindisc.Execution;
        """;

    private readonly SyntaxTree[] trees;
    private readonly CSharpCompilation compilation;

    /// <param name="name">The name of the assembly.</param>
    /// <param name="files">The text of each file, by its path.</param>
    public SourceProject(string name, IReadOnlyDictionary<string, string> files)
    {
        trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != name)
            .Select(path => MetadataReference.CreateFromFile(path));
        CSharpCompilationOptions options = new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true);
        compilation = CSharpCompilation.Create(name, [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], references, options);
    }

    public IEnumerable<string> Files => trees.Select(tree => tree.FilePath);

    public static SourceProject Read(string folder)
    {
        Dictionary<string, string> files = Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path).Replace('\\', '/'))
            .Where(path => path.Split('/')[0] is not ("obj" or "bin"))
            .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(folder, path)));
        return new SourceProject(Path.GetFileName(folder), files);
    }

    /// <summary>
    /// Every use by name. A type that is reached without its name, as the result of a call is, was named by the callee, so it adds no
    /// dependency that these do not imply.
    /// </summary>
    public Use[] Uses()
    {
        // Binding is slow, so only names that the project declares are looked up.
        HashSet<string> declared = [.. trees.SelectMany(tree => tree.GetRoot().DescendantNodes()).Select(DeclaredName).OfType<string>()];
        return [.. trees.AsParallel().SelectMany(tree => UsesIn(tree, declared)).Distinct()];
    }

    private static string DeclaredName(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax callback => callback.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) =>
            method.Identifier.Text,
        _ => null,
    };

    private IEnumerable<Use> UsesIn(SyntaxTree tree, HashSet<string> declared)
    {
        SemanticModel model = compilation.GetSemanticModel(tree);
        return
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where declared.Contains(name.Identifier.Text)
            let symbol = model.GetSymbolInfo(name).Symbol
            where symbol is INamedTypeSymbol or IMethodSymbol { IsExtensionMethod: true }
            from place in symbol.OriginalDefinition.Locations
            where place.IsInSource && place.SourceTree != tree
            select new Use(tree.FilePath, symbol.Name, place.SourceTree.FilePath);
    }
}
