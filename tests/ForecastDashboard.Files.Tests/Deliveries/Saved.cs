using System.Text;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Tests.Deliveries;

/// <summary>Histories and deliveries given as text.</summary>
internal static class Saved
{
    public static SavedHistory From(string text, ReadOptions options = null) =>
        From(Encoding.UTF8.GetBytes(text), options);

    public static SavedHistory From(byte[] file, ReadOptions options = null)
    {
        var saved = SavedHistory.Of(Given.Read(file, options));
        return saved with { FirstFile = () => DeliveryReader.ReadFirst(Open(file), saved, saved.Reading) };
    }

    public static Delivered Add(this SavedHistory saved, string text, DeliveryChoices choices = null) =>
        saved.Add(Encoding.UTF8.GetBytes(text), choices);

    public static Delivered Add(this SavedHistory saved, byte[] file, DeliveryChoices choices = null)
    {
        choices ??= new();
        return Delivery.Add(saved, DeliveryReader.Read(Open(file), saved, choices.File).File, choices);
    }

    /// <summary>The delivery after the answer, to its one question, whose text starts so.</summary>
    public static Delivered Answering(this SavedHistory saved, string text, string asked, string answer)
    {
        var question = Assert.Throws<DeliveryQuestion>(() => saved.Add(text));
        Assert.Contains(asked, question.Message);
        Assert.NotEmpty(question.Problem.Remedy.Settings);
        return saved.Add(
            text,
            question.Answers.Single(one => one.Text.StartsWith(answer, StringComparison.Ordinal)).Apply(new())
        );
    }

    public static double[] Of(this Delivered delivered, string name) => delivered.History.Hierarchy.Of(name);

    public static DeliveryChanges ChangesFrom(this Delivered delivered, SavedHistory saved) =>
        new(saved.Hierarchy, delivered.History.Hierarchy, delivered.Renamings);

    private static DataFile Open(byte[] file) => DataFile.Open(new MemoryStream(file), "actuals");
}
