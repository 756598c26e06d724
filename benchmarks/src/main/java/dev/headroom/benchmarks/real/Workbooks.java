package dev.headroom.benchmarks.real;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.springframework.stereotype.Service;

/** Builds the sales report in memory: ten columns, half of them text. */
@Service
class Workbooks {

    static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private static final int COLUMNS = 10;

    /** Of the length at which 3,000 rows hold 42 MB while they are written. */
    private static final String REMARK =
            " Paid in full and sent on the same day by courier.".repeat(4).substring(0, 180);

    byte[] sales(int rows) throws IOException {
        try (XSSFWorkbook workbook = new XSSFWorkbook()) {
            Sheet sheet = workbook.createSheet("Sales");
            for (int r = 0; r < rows; r++) {
                Row row = sheet.createRow(r);
                for (int c = 0; c < COLUMNS; c += 2) {
                    row.createCell(c).setCellValue("Sale " + r + ", field " + c + REMARK);
                    row.createCell(c + 1).setCellValue(r * 1.25 + c);
                }
            }
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            workbook.write(out);
            return out.toByteArray();
        }
    }
}
