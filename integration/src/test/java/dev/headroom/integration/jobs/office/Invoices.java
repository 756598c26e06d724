package dev.headroom.integration.jobs.office;

import java.io.StringReader;
import java.lang.ref.Reference;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.Templates;
import javax.xml.transform.TransformerConfigurationException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMResult;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamSource;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** Twenty listeners that parse an order into a DOM, transform it into an invoice, and hold both for half a second. */
@RestController
class Invoices {

    private static final String STYLESHEET = """
            <xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
              <xsl:template match="/order"><invoice><xsl:apply-templates/></invoice></xsl:template>
              <xsl:template match="line"><item sku="{@sku}"><total><xsl:value-of select="@qty * 3"/></total></item></xsl:template>
            </xsl:stylesheet>""";

    private final JmsTemplate jms;
    private final BackOffice office;
    private final Templates toInvoice;

    Invoices(JmsTemplate jms, BackOffice office) throws TransformerConfigurationException {
        this.jms = jms;
        this.office = office;
        this.toInvoice =
                TransformerFactory.newDefaultInstance().newTemplates(new StreamSource(new StringReader(STYLESHEET)));
    }

    @PostMapping("/orders")
    void send(@RequestParam int count, @RequestParam int lines) {
        StringBuilder xml = new StringBuilder("<order>");
        for (int line = 0; line < lines; line++) {
            xml.append("<line sku='").append(line).append("' qty='2'/>");
        }
        String order = xml.append("</order>").toString();
        for (int i = 0; i < count; i++) {
            jms.convertAndSend("orders", order);
        }
    }

    @JmsListener(destination = "orders", concurrency = "20-20")
    void receive(String xml) throws Exception {
        Document order = DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(new InputSource(new StringReader(xml)));
        DOMResult invoice = new DOMResult();
        toInvoice.newTransformer().transform(new DOMSource(order), invoice);
        Thread.sleep(500);
        Reference.reachabilityFence(order);
        Reference.reachabilityFence(invoice);
        office.count("invoice");
    }
}
