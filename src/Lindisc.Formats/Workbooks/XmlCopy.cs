using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Lindisc.Formats.Workbooks;

/// <summary>Copies an XML part with a few elements changed. Prefixes, extensions and white space stay as they are.</summary>
internal static class XmlCopy
{
    private static readonly XmlWriterSettings Settings = new()
    {
        CheckCharacters = false,
        Encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),

        // A raw carriage return in a text, or line end in an attribute, would be read back as another character.
        NewLineHandling = NewLineHandling.Entitize,
    };

    /// <summary>Copies a part node by node, so that a large one is never in memory as a tree.</summary>
    /// <param name="xml">A reader that stands on the root element.</param>
    /// <param name="target">Where the copy goes.</param>
    /// <param name="choose">Sees each element's start, without moving the reader. It returns the edit for it, or null to copy it.</param>
    public static void Run(XmlReader xml, Stream target, Func<XmlReader, Action<XElement>?> choose)
    {
        using XmlWriter writer = XmlWriter.Create(target, Settings);
        writer.WriteStartDocument(standalone: true);
        while (!xml.EOF)
        {
            if (xml.NodeType == XmlNodeType.EndElement)
            {
                writer.WriteFullEndElement();
                xml.Read();
            }
            else if (xml.NodeType != XmlNodeType.Element)
            {
                writer.WriteNode(xml, defattr: false);
            }
            else if (choose(xml) is Action<XElement> edit)
            {
                XElement element = (XElement)XNode.ReadFrom(xml);
                edit(element);
                element.WriteTo(writer);
            }
            else
            {
                CopyStart(xml, writer);
            }
        }
    }

    /// <summary>The children of an element that have a name, in whatever namespace.</summary>
    public static IEnumerable<XElement> Children(this XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    private static void CopyStart(XmlReader xml, XmlWriter writer)
    {
        bool isEmpty = xml.IsEmptyElement;
        writer.WriteStartElement(xml.Prefix, xml.LocalName, xml.NamespaceURI);
        writer.WriteAttributes(xml, defattr: false);
        if (isEmpty)
        {
            writer.WriteEndElement();
        }

        xml.Read();
    }
}
