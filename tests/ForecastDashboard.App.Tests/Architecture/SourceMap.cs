using System.Text.RegularExpressions;

namespace ForecastDashboard.App.Tests.Architecture;

/// <summary>The folder in which each top-level type of a project is declared. A public type's namespace does not say.</summary>
internal sealed partial class SourceMap
{
    private readonly ILookup<string, string> _folders;

    public SourceMap(string project)
    {
        var root = Path.Combine(Repository.Root, "src", $"ForecastDashboard.{project}");
        var declarations =
            from path in Directory.EnumerateFiles(root, "*", SearchOption.AllDirectories)
            let folder = Path.GetDirectoryName(Path.GetRelativePath(root, path))
                .Replace(Path.DirectorySeparatorChar, '.')
            where folder.Split('.')[0] is not ("bin" or "obj")
            from name in TypesIn(path)
            select (Name: name, Folder: folder);
        _folders = declarations.Distinct().ToLookup(found => found.Name, found => found.Folder);
    }

    /// <summary>With dots between its parts; null for a type that the compiler made.</summary>
    public string FolderOf(string name, string ownNamespace) =>
        _folders[name]
            .OrderByDescending(folder => ownNamespace.EndsWith($".{folder}", StringComparison.Ordinal))
            .FirstOrDefault();

    private static IEnumerable<string> TypesIn(string path) =>
        Path.GetExtension(path) switch
        {
            ".razor" when Path.GetFileName(path) != "_Imports.razor" => [Path.GetFileNameWithoutExtension(path)],
            ".cs" => Declaration().Matches(File.ReadAllText(path)).Select(match => match.Groups["name"].Value),
            _ => [],
        };

    [GeneratedRegex(
        @"^(public|internal)[\w ]* (class|struct|record|enum|interface) (?<name>\w+)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
