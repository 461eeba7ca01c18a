using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using Assembly = System.Reflection.Assembly;

namespace ForecastDashboard.App.Tests.Architecture;

public sealed class BorderTests
{
    /// <summary>Each project's folders. A folder uses only those before it, so they form no cycle. "" is the project's root.</summary>
    private static readonly Dictionary<string, string[]> FolderOrder = new()
    {
        ["Engine"] =
        [
            "Messages",
            "",
            "Numerics",
            "Time",
            "Hierarchies",
            "Models",
            "Reconciliation",
            "Temporal",
            "Evaluation",
            "Runs",
        ],
        ["Analysis"] = ["Insights", "Ties", "Planning", "Review", "Statements"],
        ["Files"] = ["Reading", "Calendars", "Targets", "Writing"],
        ["Workspace"] =
        [
            "Basics",
            "Wording",
            "Formats",
            "Storage",
            "Access",
            "Copying",
            "Jobs",
            "Services",
            "Reporting",
            "UseCases",
            "",
        ],
        ["App"] =
        [
            "Components.Kit",
            "Components.Layout",
            "Components.Frame",
            "Components.Import",
            "Components.History",
            "Components.Backtesting",
            "Components.Models",
            "Components.Plan",
            "Components.Review",
            "Components.MonthEnd",
            "Components.Explore",
            "Components.Report",
            "Components.Home",
            "Components.Admin",
            "Components",
            "Api",
            "Hosting",
            "Commands",
            "",
        ],
    };

    public static TheoryData<string> Projects => [.. FolderOrder.Keys];

    [Theory, MemberData(nameof(Projects))]
    public void A_folder_uses_only_the_folders_before_it(string project)
    {
        var sources = new SourceMap(project);
        var order = FolderOrder[project];
        var types = new ArchLoader().LoadAssembly(AssemblyOf(project)).Build().Types.ToHashSet();

        var uses = (
            from type in types
            from used in type.Dependencies.SelectMany(TypesNamedBy).Where(types.Contains)
            let fromFolder = FolderOf(type, sources)
            let toFolder = FolderOf(used, sources)
            where fromFolder is not null && toFolder is not null
            select (
                Text: $"{fromFolder}: {NameOf(type)} uses {toFolder}: {NameOf(used)}",
                From: Place(order, fromFolder),
                To: Place(order, toFolder)
            )
        ).ToList();

        Assert.Contains(uses, use => use.To < use.From);
        var backward = uses.Where(use => use.To > use.From).Select(use => use.Text).Distinct().ToList();
        Assert.True(backward.Count == 0, string.Join('\n', backward));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void An_internal_type_takes_its_folders_namespace_and_a_public_one_the_projects(string project)
    {
        var sources = new SourceMap(project);
        var root = $"ForecastDashboard.{project}";

        var misplaced =
            from type in AssemblyOf(project).GetTypes()
            where !type.IsNested && type.Namespace?.StartsWith(root, StringComparison.Ordinal) == true
            let folder = sources.FolderOf(type.Name.Split('`')[0], type.Namespace)
            let isLibraryType = type.IsPublic && project != "App"
            where folder is not null && type.Namespace != (isLibraryType ? root : $"{root}.{folder}".TrimEnd('.'))
            select type.FullName;

        Assert.Empty(misplaced);
    }

    [Fact]
    public void The_app_sees_only_the_engines_public_API()
    {
        var friends = AssemblyOf("Engine").GetCustomAttributes<InternalsVisibleToAttribute>();

        Assert.DoesNotContain(friends, friend => friend.AssemblyName == AssemblyOf("App").GetName().Name);
    }

    [Fact]
    public void The_use_cases_know_nothing_of_Blazor_or_the_command_line()
    {
        string[] frontEnds =
        [
            "Microsoft.AspNetCore.Components",
            "Microsoft.JSInterop",
            "MudBlazor",
            "System.CommandLine",
        ];
        var referenced = AssemblyOf("Workspace").GetReferencedAssemblies().Select(assembly => assembly.Name);

        Assert.DoesNotContain(referenced, name =>
            frontEnds.Any(frontEnd => name.StartsWith(frontEnd, StringComparison.Ordinal))
        );
    }

    private static Assembly AssemblyOf(string project) =>
        Assembly.Load(project == "App" ? "forecast-dashboard" : $"ForecastDashboard.{project}");

    private static IEnumerable<IType> TypesNamedBy(ArchUnitNET.Domain.Dependencies.ITypeDependency dependency) =>
        dependency.TargetGenericArguments.Select(argument => argument.Type).Prepend(dependency.Target);

    /// <summary>The name of the top-level type that holds this one.</summary>
    private static string NameOf(IType type) => type.FullName.Split('+', '/', '`')[0].Split('.')[^1];

    private static string FolderOf(IType type, SourceMap sources) =>
        sources.FolderOf(NameOf(type), type.Namespace.FullName);

    /// <summary>The place of the nearest listed folder that holds this one.</summary>
    private static int Place(string[] order, string folder)
    {
        var place = Array.IndexOf(order, folder);
        var isUnlisted =
            place < 0
            && (
                !folder.Contains('.')
                || folder.StartsWith("Components.", StringComparison.Ordinal) && folder.Count('.') == 1
            );
        Assert.False(isUnlisted, $"Give the folder {folder} its place in {nameof(FolderOrder)}.");
        return place >= 0 ? place : Place(order, folder[..folder.LastIndexOf('.')]);
    }
}
