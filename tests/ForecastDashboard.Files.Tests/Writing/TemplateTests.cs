using System.IO.Compression;
using System.Text;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Files.Writing.Slides;
using Drawing = DocumentFormat.OpenXml.Drawing;
using Slides = DocumentFormat.OpenXml.Presentation;

namespace ForecastDashboard.Files.Tests.Writing;

public sealed class TemplateTests
{
    private const string Secret = "Project Heron";
    private const string Purple = "6A1B9A";

    [Theory]
    [InlineData(PresentationDocumentType.Presentation)]
    [InlineData(PresentationDocumentType.Template)]
    public void A_deck_takes_the_size_theme_and_footer_of_a_template_and_none_of_its_slides(
        PresentationDocumentType type
    )
    {
        var template = DeckTemplate.From("house.pptx", House(document => document.ChangeDocumentType(type)));

        var content = DeckWriter.Write(DeckTests.Sample, template);

        Office.AssertValidDeck(content);
        using var deck = PresentationDocument.Open(new MemoryStream(content), false);
        var presentation = deck.PresentationPart;
        var size = presentation.Presentation.SlideSize;
        Assert.Equal(PresentationDocumentType.Presentation, deck.DocumentType);
        Assert.Equal(9_144_000, size.Cx.Value);
        Assert.Contains(Purple, presentation.SlideMasterParts.Single().ThemePart.Theme.OuterXml);
        Assert.DoesNotContain(Secret, TextOf(content));
        Assert.All(presentation.SlideParts.Skip(1), slide =>
            Assert.Matches("Source: the ledger.*Confidential", slide.Slide.InnerText)
        );
        var frames = presentation.SlideParts.SelectMany(slide => slide.Slide.Descendants<Slides.Transform>());
        Assert.All(frames, frame => Assert.InRange(frame.Offset.X.Value + frame.Extents.Cx.Value, 0, size.Cx.Value));
        Assert.All(frames, frame => Assert.InRange(frame.Offset.Y.Value + frame.Extents.Cy.Value, 0, size.Cy.Value));
    }

    [Theory]
    [InlineData("text", "It is not a PowerPoint file")]
    [InlineData("old", "It has a password, or is in the format of PowerPoint 2003")]
    [InlineData("workbook", "It is another kind of document")]
    [InlineData("cut short", "It is damaged")]
    [InlineData("macros", "It has macros")]
    [InlineData("no titles", "None of its slide layouts has a title")]
    [InlineData("only a cover", "None of its slide layouts has room for a table")]
    public void A_file_that_cannot_be_a_template_is_refused_by_its_cause(string kind, string cause)
    {
        var content = kind switch
        {
            "text" => "Month,Amount"u8.ToArray(),
            "old" => [0xD0, 0xCF, 0x11, 0xE0, 0xA1, 0xB1, 0x1A, 0xE1],
            "workbook" => ExportCases.Workbook(ExportCases.Tree()),
            "cut short" => House()[..3000],
            "macros" => House(AddMacros),
            "no titles" => House(document =>
                RemoveTitles(document, Slides.PlaceholderValues.Title, Slides.PlaceholderValues.CenteredTitle)
            ),
            _ => House(document => RemoveTitles(document, Slides.PlaceholderValues.Title)),
        };

        var refusal = Assert.Throws<InputException>(() => DeckTemplate.From("house.pptx", content));

        Assert.StartsWith($"\"house.pptx\" cannot be the template. {cause}", refusal.Message);
    }

    /// <summary>A 4:3 presentation with a purple accent, a footer of its own, and a slide.</summary>
    private static byte[] House(Action<PresentationDocument> change = null)
    {
        using var stream = new MemoryStream();
        stream.Write(DeckWriter.Write(new Pack(Secret, [], "", [])));
        using (var document = PresentationDocument.Open(stream, isEditable: true))
        {
            document.PresentationPart.Presentation.SlideSize.Cx = 9_144_000;
            var master = document.PresentationPart.SlideMasterParts.Single();
            master.ThemePart.Theme.Descendants<Drawing.Accent1Color>().Single().RgbColorModelHex.Val = Purple;
            var roots = master.SlideLayoutParts.Select(layout => layout.RootElement).Append(master.RootElement);
            foreach (var shape in roots.SelectMany(root => root.Descendants<Slides.Shape>()))
            {
                var frame = shape.ShapeProperties.Transform2D;
                frame.Offset.X = frame.Offset.X * 3 / 4;
                frame.Extents.Cx = frame.Extents.Cx * 3 / 4;
                if (TypeOf(shape) == Slides.PlaceholderValues.Footer)
                    shape.Descendants<Drawing.Text>().Single().Text = "Confidential";
            }

            document.Save();
            change?.Invoke(document);
        }

        return stream.ToArray();
    }

    private static Slides.PlaceholderValues? TypeOf(Slides.Shape shape) =>
        shape.Descendants<Slides.PlaceholderShape>().FirstOrDefault()?.Type?.Value;

    private static void AddMacros(PresentationDocument document)
    {
        document.ChangeDocumentType(PresentationDocumentType.MacroEnabledPresentation);
        document.PresentationPart.AddNewPart<VbaProjectPart>().FeedData(new MemoryStream([0]));
    }

    private static void RemoveTitles(PresentationDocument document, params Slides.PlaceholderValues?[] types)
    {
        var layouts = document.PresentationPart.SlideMasterParts.Single().SlideLayoutParts;
        var shapes = layouts.SelectMany(layout => layout.SlideLayout.Descendants<Slides.Shape>());
        shapes.Where(shape => types.Contains(TypeOf(shape))).ToList().ForEach(shape => shape.Remove());
    }

    private static string TextOf(byte[] package)
    {
        using var zip = new ZipArchive(new MemoryStream(package));
        return string.Concat(zip.Entries.Select(entry => new StreamReader(entry.Open(), Encoding.UTF8).ReadToEnd()));
    }
}
