using System.IO.Compression;
using System.Xml;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Presentation;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>
/// Turns a company's PowerPoint file into a template: its masters, layouts and theme, with no slides.
/// </summary>
internal static class DeckTemplate
{
    public const int MaxFileMegabytes = 50;

    /// <summary>The limit on what is left without its slides, which is saved with the data set.</summary>
    private const int MaxKeptMegabytes = 10;

    private const int MaxUnpackedMegabytes = 200;
    private const long Megabyte = 1 << 20;
    private const string SaveAgain = "Open it in PowerPoint, and save it as .pptx or .potx.";

    /// <summary>The extension of a presentation that lists its sections, and their slides.</summary>
    private const string Sections = "{521415D9-36F7-43E2-AB2F-B90AF26B5E84}";

    /// <summary>How the older Office files begin, and the newer ones that have a password.</summary>
    private static ReadOnlySpan<byte> CompoundFile => [0xD0, 0xCF, 0x11, 0xE0];

    /// <exception cref="InputException">It cannot be used. The message says why.</exception>
    public static byte[] From(string fileName, byte[] content)
    {
        try
        {
            RequirePresentation(content);
            var emptied = WithoutSlides(content);
            return emptied.Length <= MaxKeptMegabytes * Megabyte
                ? emptied
                : throw new InputException(
                    $"Even without its slides it is larger than {MaxKeptMegabytes} MB. "
                        + "In PowerPoint, compress its pictures, or delete the layouts that you do not need."
                );
        }
        catch (InputException refused)
        {
            throw Refusal(fileName, refused.Message);
        }
        catch (Exception failure) when (IsDamage(failure))
        {
            throw Refusal(fileName, $"It is damaged. {SaveAgain}");
        }
    }

    /// <exception cref="InputException">A file of that length is too large.</exception>
    public static void RequireSize(string fileName, long bytes)
    {
        if (bytes > MaxFileMegabytes * Megabyte)
            throw Refusal(fileName, $"It is larger than {MaxFileMegabytes} MB. Delete its slides, which are not used.");
    }

    private static InputException Refusal(string fileName, string why) =>
        new($"\"{fileName}\" cannot be the template. {why}");

    private static bool IsDamage(Exception failure) =>
        failure
            is InvalidDataException
                or OpenXmlPackageException
                or XmlException
                or FormatException
                or OverflowException
                or InvalidOperationException
                or ArgumentException;

    private static void RequirePresentation(byte[] content)
    {
        if (content.AsSpan().StartsWith(CompoundFile))
            throw new InputException($"It has a password, or is in the format of PowerPoint 2003. {SaveAgain}");
        if (!content.AsSpan().StartsWith("PK"u8))
            throw new InputException("It is not a PowerPoint file. Choose a .pptx or .potx file.");

        using var zip = new ZipArchive(new MemoryStream(content));
        if (zip.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedMegabytes * Megabyte)
            throw new InputException(
                $"It unpacks to more than {MaxUnpackedMegabytes} MB. Delete its slides, which are not used."
            );
        if (!zip.Entries.Any(entry => entry.FullName.StartsWith("ppt/", StringComparison.OrdinalIgnoreCase)))
            throw new InputException("It is another kind of document. Choose a PowerPoint file: .pptx or .potx.");
    }

    private static byte[] WithoutSlides(byte[] content)
    {
        using var stream = new MemoryStream();
        stream.Write(content);
        using (var document = PresentationDocument.Open(stream, isEditable: true))
        {
            if (document.PresentationPart?.VbaProjectPart is not null)
                throw new InputException($"It has macros, which a pack must not pass on. {SaveAgain}");

            document.ChangeDocumentType(PresentationDocumentType.Presentation);
            var presentation = document.PresentationPart ?? throw new InvalidDataException();
            RemoveSlides(presentation);

            // These two still show the slides' titles and a picture of the first.
            document.DeleteParts(
                new OpenXmlPart?[] { document.ExtendedFilePropertiesPart, document.ThumbnailPart }.OfType<OpenXmlPart>()
            );
            _ = new DeckLayouts(presentation);
        }

        return stream.ToArray();
    }

    private static void RemoveSlides(PresentationPart part)
    {
        var presentation = part.Presentation ?? throw new InvalidDataException();
        presentation.SlideIdList = null;
        presentation.CustomShowList = null;
        foreach (var extension in presentation.Descendants<PresentationExtension>().ToList())
        {
            if (string.Equals(extension.Uri, Sections, StringComparison.OrdinalIgnoreCase))
                extension.Remove();
        }

        // The outline view, and a button on a layout, may each point at a slide, and would keep it in the file.
        if (part.ViewPropertiesPart is { } views)
            part.DeletePart(views);
        foreach (
            var owner in part.SlideMasterParts.SelectMany(master =>
                master.SlideLayoutParts.Prepend<OpenXmlPart>(master)
            )
        )
            Unlink(owner);
        part.DeleteParts([.. part.SlideParts]);
    }

    private static void Unlink(OpenXmlPart owner)
    {
        foreach (var slide in owner.GetPartsOfType<SlidePart>().ToList())
        {
            var id = owner.GetIdOfPart(slide);
            var links = owner.RootElement!.Descendants<DocumentFormat.OpenXml.Drawing.HyperlinkType>();
            links.Where(link => link.Id == id).ToList().ForEach(link => link.Remove());
            owner.DeletePart(id);
        }
    }
}
