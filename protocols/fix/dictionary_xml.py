"""The dictionary in QuickFIX's XML. As a program, it prints a version's, in a given dialect."""

import sys
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from .dictionary import ADMINISTRATIVE, TRAILER, Dictionary, Layout


def dictionary_xml(dictionary: Dictionary, lenient: bool = False) -> str:
    """A `lenient` one gives the structure and leaves it to the venue to judge the values."""
    _, major, minor = dictionary.version.split(".")
    root = Element("fix", type="FIX", major=major, minor=minor, servicepack="0")
    _list_fields(SubElement(root, "header"), dictionary, dictionary.header, True)
    messages = SubElement(root, "messages")
    for kind, layout in dictionary.messages.items():
        category = "admin" if kind in ADMINISTRATIVE else "app"
        message = SubElement(
            messages, "message", name=layout.name, msgtype=kind.decode(), msgcat=category
        )
        _list_fields(message, dictionary, layout, category == "admin" or not lenient)
    _list_fields(SubElement(root, "trailer"), dictionary, TRAILER, True)
    SubElement(root, "components")
    fields = SubElement(root, "fields")
    for tag, field in sorted(dictionary.fields.items()):
        is_structural = field.type in ("DATA", "LENGTH", "NUMINGROUP", "SEQNUM")
        type_name = "STRING" if lenient and not is_structural else field.type
        element = SubElement(fields, "field", number=str(tag), name=field.name, type=type_name)
        for value, meaning in [] if lenient else list(field.values.items()):
            SubElement(element, "value", enum=value.decode(), description=meaning or value.decode())
    indent(root)
    return tostring(root, encoding="unicode") + "\n"


def _list_fields(parent: Element, dictionary: Dictionary, layout: Layout, enforce: bool) -> None:
    for tag in layout.tags:
        required = "Y" if enforce and tag in layout.required else "N"
        kind = "group" if tag in layout.groups else "field"
        element = SubElement(parent, kind, name=dictionary.fields[tag].name, required=required)
        if tag in layout.groups:
            _list_fields(element, dictionary, layout.groups[tag], enforce)


if __name__ == "__main__":
    sys.stdout.write(dictionary_xml(Dictionary(*sys.argv[1:3])))
